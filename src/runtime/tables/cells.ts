import type { Codec } from "../codec.js";
import { buildColumn } from "../columns/builder.js";
import { type Column, makeColumn, valueAt } from "../columns/column.js";
import { quoted, SinterError } from "../errors.js";
import { type DataType, type Field, integerBits, sameType, typeName, type Value } from "../types.js";
import { isSimple, typeOfJavaScript } from "../values/simple.js";

/** Tables reach the steps in batches of at most this many rows: a multiple of the block, and small enough for the cache. */
export const BATCH_ROWS = 65_536;

/** Plain arrays and objects are copied this many rows at a time, so that the copies are short-lived and stay in the cache. */
export const COPIED_ROWS = 8192;

export const invalidTable = (problem: string): SinterError => new SinterError("INVALID_TABLE", problem);

const mismatch = (field: Field, found: string): SinterError =>
  new SinterError(
    "COLUMN_TYPE_MISMATCH",
    `Column ${quoted(field.name)} has the type ${typeName(field.type)}, but ${found}. Convert it, or declare another type in a schema.`,
  );

/** A caller's cell as its column's type holds it. */
export function readCell(codec: Codec, value: unknown, field: Field, row: number): Value {
  if (value === null || value === undefined) return null;
  const converted = codec.fromJavaScript(value, field.type);
  if (converted !== null) return converted;
  const shown = value instanceof Date || Object(value) !== value ? ` ${quoted(String(value))}` : "";
  throw mismatch(field, `at index ${row} it holds the ${typeName(typeOfJavaScript(value))}${shown}`);
}

/** A column of numbers is never made from strings, and decimals and times become only their own kind. */
export function checkConformable(type: DataType, field: Field): void {
  const isFit = isSimple(type)
    ? type.kind !== "unsupported" && (type.kind !== "string" || field.type.kind === "string" || !isSimple(field.type))
    : !isSimple(field.type) && (type.kind === "decimal") === (field.type.kind === "decimal");
  if (!isFit) throw mismatch(field, `this table's is ${typeName(type)}`);
}

/** The column in the field's type: in place if its values need no change, otherwise checked one by one. */
export function conform(codec: Codec, column: Column, field: Field, firstRow: number, length: number): Column {
  const { type } = column;
  if (sameType(type, field.type)) return column;
  checkConformable(type, field);
  // A float widens to a double as an int does.
  const bits = type.kind === "float" ? 32 : integerBits(type);
  const widens = field.type.kind === "double" ? bits < 64 : type.kind !== "float" && bits < integerBits(field.type);
  if (bits > 0 && widens && !column.dictionary) return makeColumn(field.type, column.values, column.validity);
  return buildColumn(field.type, length, (row) =>
    readCell(codec, codec.toJavaScript(valueAt(column, row), type, true), field, firstRow + row),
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
