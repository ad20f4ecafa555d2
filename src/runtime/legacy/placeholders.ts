// Names in an old module's data, of which the runtime no longer needs anything. They only have to exist.
const UNUSED = {};

export {
  UNUSED as DECIMAL_CODEC,
  UNUSED as eitherTable,
  UNUSED as FULL_CODEC,
  UNUSED as hashedTable,
  UNUSED as indexedTable,
  UNUSED as NUMBER_CODEC,
  UNUSED as nestedBatches,
  UNUSED as SIMPLE_CODEC,
  UNUSED as statesBytes,
  UNUSED as TIME_CODEC,
  UNUSED as benches,
};

// These must be null: a module of contract 2 writes `runtime.KeySet` wherever its data has a null.
export const HashIndex = null;
export const KeySet = null;
