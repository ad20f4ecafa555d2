// The first rows of a result. `toText` would format them all, and there may be millions.
import type { Result } from "../../src/index.js";
import { valueAt } from "../../src/runtime/columns/column.js";
import type { DataType, Value } from "../../src/runtime/types.js";
import { formatValue } from "../../src/runtime/values/format.js";
import type { Preview } from "../messages.js";

const MAX_ROWS = 100;
const MAX_COLUMNS = 100;
const MAX_CELL_LENGTH = 500;

export function firstRows({ batches }: Result, count: number): Value[][] {
  const rows: Value[][] = [];
  for (const { length, columns } of batches) {
    for (let row = 0; row < length && rows.length < count; row++)
      rows.push(columns.map((column) => valueAt(column, row)));
  }
  return rows;
}

export function cellText(value: Value, type: DataType): string | null {
  if (value === null) return null;
  const text = formatValue(value, type);
  return text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text;
}

export const previewOf = (result: Result): Preview => ({
  columns: result.schema.slice(0, MAX_COLUMNS),
  columnCount: result.schema.length,
  rows: firstRows(result, MAX_ROWS).map((row) =>
    row.slice(0, MAX_COLUMNS).map((value, at) => cellText(value, result.fields[at].type)),
  ),
  rowCount: result.numRows,
});
