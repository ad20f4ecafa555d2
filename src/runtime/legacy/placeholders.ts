// Names in an old module's data, of which the runtime no longer needs anything. They only have to exist.
const UNUSED = {};

export {
  UNUSED as DECIMAL_CODEC,
  UNUSED as eitherTable,
  UNUSED as FULL_CODEC,
  UNUSED as HashIndex,
  UNUSED as hashedTable,
  UNUSED as indexedTable,
  UNUSED as KeySet,
  UNUSED as NUMBER_CODEC,
  UNUSED as nestedBatches,
  UNUSED as SIMPLE_CODEC,
  UNUSED as statesBytes,
  UNUSED as TIME_CODEC,
  UNUSED as benches,
};
