// Chooses, once for a column of a slice, the loop body that writes its cells.
import { type Column, rowCount, valueAt } from "../../../runtime/columns/column.js";
import type { DataType } from "../../../runtime/types.js";
import { toLocal } from "../../../runtime/values/zone.js";
import type { ByteBuffer } from "../byte-buffer.js";
import { textSpans } from "../text-spans.js";
import { appendAscii, appendDecimal, appendDouble, appendFloat, appendHalves, appendInteger } from "./numbers.js";
import type { CellWriter, Style } from "./style.js";
import { appendDate, appendTimestamp } from "./times.js";

const QUOTE = 0x22;

/** The values in one class of array, which keeps the writers' loads fast. An integer that is not safe becomes NaN. */
function numbersOf(column: Column): Float64Array {
  const { values, encoding } = column;
  if (values instanceof Float64Array) return values;
  if (encoding === "plain" && ArrayBuffer.isView(values)) return new Float64Array(values);
  const numbers = new Float64Array(rowCount(column));
  for (let row = 0; row < numbers.length; row++) {
    const value = valueAt(column, row);
    numbers[row] = typeof value === "bigint" ? Number.NaN : Number(value);
  }
  return numbers;
}

function timeWriter(numbers: Float64Array, type: DataType, out: ByteBuffer): CellWriter {
  if (type.kind === "date") return (row) => appendDate(numbers[row], out);
  const zone = type.kind === "timestamp" ? type.zone : undefined;
  if (!zone) return (row) => appendTimestamp(numbers[row], out);
  return (row) => !Number.isNaN(numbers[row]) && appendTimestamp(Number(toLocal(numbers[row], zone)), out);
}

function inQuotes(write: CellWriter, out: ByteBuffer): CellWriter {
  return (row) => {
    out.appendByte(QUOTE);
    const isWritten = write(row);
    out.appendByte(QUOTE);
    return isWritten;
  };
}

/** The column has no dictionary. `type` is its field's, which knows the time zone. */
export function cellWriter(column: Column, type: DataType, style: Style, out: ByteBuffer): CellWriter {
  if (type.kind === "string") return style.textWriter(textSpans(column), out);
  if (type.kind === "array") return () => false;
  if (type.kind === "bigint" && column.encoding === "int64") {
    const words = column.values as Int32Array;
    return (row) => appendHalves(words[2 * row], words[2 * row + 1], out);
  }
  const numbers = numbersOf(column);
  switch (type.kind) {
    case "boolean":
      return (row) => appendAscii(numbers[row] === 0 ? "false" : "true", out);
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return (row) => appendInteger(numbers[row], out);
    case "decimal":
      return (row) => appendDecimal(numbers[row], type.scale, out);
    case "float":
      return (row) => appendFloat(numbers[row], out);
    case "double":
      return (row) => appendDouble(numbers[row], out);
    case "date":
    case "timestamp":
    case "timestamp_ntz": {
      const write = timeWriter(numbers, type, out);
      return style.quotesTimes ? inQuotes(write, out) : write;
    }
    default:
      return () => false;
  }
}
