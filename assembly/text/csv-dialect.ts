/** How a CSV file is read. src/io/csv/fast-rows.ts writes it. Each field is a word. */
@unmanaged
export class Dialect {
  /** The count of the file's columns. */
  width: u32;
  /** The positions of the wanted ones, ascending, and then 2^32 - 1. */
  wanted: usize;
  delimiter: u32;
  escapes: u32;
  /** Flags, 0 or 1. */
  trims: u32;
  isRagged: u32;
  /** The table of csv-precheck.ts. */
  precheck: usize;
}
