export type { ReadOptions } from "./options.js";
export { readTable } from "./read-table.js";
export { toArrow } from "./write/arrow.js";
