import { buildColumn } from "../columns/builder.js";
import { type Column, makeColumn, valueAt } from "../columns/column.js";
import { quoted, SinterError } from "../errors.js";
import { type Field, integerBits, sameType, typeName, type Value } from "../types.js";
import { fromJavaScript, toJavaScript, typeOfJavaScript } from "../values/javascript.js";

/** Tables reach the steps in batches of at most this many rows: a multiple of the block, and small enough for the cache. */
export const BATCH_ROWS = 65_536;

export const invalidTable = (problem: string): SinterError => new SinterError("INVALID_TABLE", problem);

/** A caller's cell as its column's type holds it. */
export function readCell(value: unknown, field: Field, row: number): Value {
  if (value === null || value === undefined) return null;
  const converted = fromJavaScript(value, field.type);
  if (converted !== null) return converted;
  const kind = typeName(typeOfJavaScript(value));
  const isShown = value instanceof Date || (typeof value !== "object" && typeof value !== "function");
  throw new SinterError(
    "COLUMN_TYPE_MISMATCH",
    `Column ${quoted(field.name)} has the type ${typeName(field.type)}, but at index ${row} it holds the ${kind}` +
      `${isShown ? ` ${quoted(String(value))}` : ""}. Convert the value, or declare another type in a schema.`,
  );
}

/** The column in the field's type: in place if its values need no change, otherwise checked one by one. */
export function conform(column: Column, field: Field, firstRow: number, length: number): Column {
  const { type } = column;
  if (sameType(type, field.type)) return column;
  const bits = integerBits(type);
  const widens =
    bits > 0 && bits < 64
      ? bits < integerBits(field.type) || field.type.kind === "double"
      : type.kind === "float" && field.type.kind === "double";
  if (widens) return makeColumn(field.type, column.values, column.validity);
  return buildColumn(field.type, length, (row) =>
    readCell(toJavaScript(valueAt(column, row), type, true), field, firstRow + row),
  );
}

/** Where `name` is among `names`: as spelt, or else in any letter case. -1 if it is not. */
export function indexOfName(names: readonly string[], name: string): number {
  const at = names.indexOf(name);
  return at >= 0 ? at : names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
}

export function requireColumn(names: readonly string[], name: string): number {
  const at = indexOfName(names, name);
  if (at >= 0) return at;
  const message = `The table has no column ${quoted(name)}. It has: ${names.slice(0, 20).map(quoted).join(", ")}.`;
  throw new SinterError("UNRESOLVED_COLUMN", message);
}
