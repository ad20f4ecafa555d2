// Names in an old module's data, of which the runtime no longer needs anything. They only have to exist.
const UNUSED = {};

export {
  UNUSED as DECIMAL_CODEC,
  UNUSED as DOUBLE_KEY,
  UNUSED as eitherTable,
  UNUSED as FULL_CODEC,
  UNUSED as HashIndex,
  UNUSED as hashedTable,
  UNUSED as indexedTable,
  UNUSED as KeySet,
  UNUSED as LONG_KEY,
  UNUSED as NUMBER_CODEC,
  UNUSED as nestedBatches,
  UNUSED as OTHER_KEY,
  UNUSED as SIMPLE_CODEC,
  UNUSED as SMALL_KEY,
  UNUSED as statesBytes,
  UNUSED as TEXT_KEY,
  UNUSED as TIME_CODEC,
  UNUSED as WIDE_KEY,
  UNUSED as benches,
};
