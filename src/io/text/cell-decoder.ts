import type { FileScan, TextColumn, WantedColumn } from "../layout.js";
import { ColumnReading } from "./column-reading.js";
import { TextCells } from "./text-cells.js";
import { ValueCells } from "./value-cells.js";

/** Fills one column of a batch from cells of UTF-8. Setting the latest row again from the same cell is harmless. */
export type CellDecoder = TextCells | ValueCells;

export function cellDecoder(wanted: WantedColumn, column: TextColumn, preferred: number, scan: FileScan): CellDecoder {
  const reading = new ColumnReading(wanted, column, preferred, scan);
  return wanted.type.kind === "string"
    ? new TextCells(reading, column.textNulls, scan.options)
    : new ValueCells(reading, wanted.type, scan.options);
}
