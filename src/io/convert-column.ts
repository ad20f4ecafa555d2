import { buildColumn } from "../runtime/columns/builder.js";
import { type Column, valueAt } from "../runtime/columns/column.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { type DataType, isFloating, isIntegral, sameType, typeName, type Value } from "../runtime/types.js";
import { formatValue } from "../runtime/values/format.js";
import type { WantedColumn } from "./layout.js";
import { option } from "./options.js";
import { parseCell } from "./text/parse-cell.js";

function convertValue(value: Value, from: DataType, to: DataType): Value {
  if (to.kind === "double" && (isFloating(from) || isIntegral(from))) {
    return typeof value === "bigint" && BigInt(Number(value)) !== value ? null : Number(value);
  }
  if (to.kind === "bigint" && isIntegral(from)) return value;
  return parseCell(to.kind === "string" ? formatValue(value, from) : formatValue(value, from).trim(), to, "any");
}

/** A stored column in the type that is wanted. A value that the type cannot hold is an error. */
export function convertColumn(column: Column, length: number, { name, type }: WantedColumn, file: string): Column {
  if (sameType(column.type, type)) return column;
  return buildColumn(type, length, (row) => {
    const value = valueAt(column, row);
    const converted = value === null ? null : convertValue(value, column.type, type);
    if (converted !== null || value === null) return converted;
    const reason =
      `${quoted(formatValue(value, column.type))} in column ${quoted(name)} cannot be read exactly as ` +
      `${typeName(type)}. Declare another type with ${option("types")}, or use CAST in the query.`;
    throw new SinterError("INVALID_VALUE", reason, { file });
  });
}
