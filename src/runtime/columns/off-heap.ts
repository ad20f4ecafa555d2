// The same rows in typed arrays, which are outside the JavaScript heap and its limit.
import type { Exact } from "../types.js";
import { isExact } from "../types.js";
import { highHalf, lowHalf } from "../values/exact.js";
import type { Batch, Column } from "./column.js";
import { isValid, makeColumn } from "./column.js";
import { encodedText } from "./copy.js";

function encodedIntegers({ type, values, validity }: Column): Column {
  const words = new Int32Array(2 * values.length);
  for (let row = 0; row < values.length; row++) {
    if (!isValid(validity, row)) continue;
    words[2 * row] = lowHalf(values[row] as Exact);
    words[2 * row + 1] = highHalf(values[row] as Exact);
  }
  return makeColumn(type, words, validity, "int64");
}

function offHeapColumn(column: Column): Column {
  const { type, values } = column;
  if (!Array.isArray(values)) return column;
  if (type.kind === "string") return encodedText(column);
  const fits64Bits = isExact(type) && (type.kind !== "decimal" || type.precision <= 18);
  return fits64Bits ? encodedIntegers(column) : column;
}

/** Strings become bytes, and 64-bit integers words. Arrays and wider decimals stay as they are. */
export const offHeapBatch = (batch: Batch): Batch => ({ ...batch, columns: batch.columns.map(offHeapColumn) });
