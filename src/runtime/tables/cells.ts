import { buildColumn } from "../columns/builder.js";
import { type Column, makeColumn, valueAt } from "../columns/column.js";
import { quoted, SinterError } from "../errors.js";
import {
  arrayType,
  type DataType,
  type Field,
  integerBits,
  isDatetime,
  isFloating,
  sameType,
  typeName,
  type Value,
  VOID,
} from "../types.js";
import { fromJavaScript, toJavaScript, typeOfJavaScript } from "../values/javascript.js";

/** Plain arrays and objects are copied this many rows at a time, so the copies die young and stay in the cache. */
export const COPIED_ROWS = 8192;

export const invalidTable = (problem: string): SinterError => new SinterError("INVALID_TABLE", problem);

const mismatch = (field: Field, found: string): SinterError =>
  new SinterError(
    "COLUMN_TYPE_MISMATCH",
    `Column ${quoted(field.name)} has the type ${typeName(field.type)}, but ${found}. Convert it, or declare another type in a schema.`,
  );

/** Database drivers deliver wide numbers as strings, and a column of codes may hold some as numbers. */
function respelled(value: unknown, type: DataType): Value {
  if (type.kind === "string") return /number|bigint/.test(typeof value) ? String(value) : null;
  if (!isFloating(type) && integerBits(type) === 0) return null;
  const isNumeral =
    typeof value === "string" &&
    (isFloating(type) ? /^-?(\d*\.?\d+(e[+-]?\d+)?|Infinity|NaN)$/i : /^-?\d+$/).test(value);
  return isNumeral ? fromJavaScript((isFloating(type) ? Number : BigInt)(value), type) : null;
}

/** A caller's cell as its column's type holds it. */
export function readCell(value: unknown, field: Field, row: number): Value {
  if (value === null || value === undefined) return null;
  const converted = fromJavaScript(value, field.type) ?? (field.isDeclared ? respelled(value, field.type) : null);
  if (converted !== null) return converted;
  const shown = value instanceof Date || Object(value) !== value ? ` ${quoted(String(value))}` : "";
  throw mismatch(field, `at index ${row} it holds the ${typeName(typeOfJavaScript(value))}${shown}`);
}

/** Whether JavaScript has a primitive that holds the type's values as they are. */
const isPrimitive = (type: DataType): boolean => !isDatetime(type) && type.kind !== "decimal" && type.kind !== "array";

/** A column of numbers is made from strings only under a schema, and decimals and times become only their own kind. */
export function checkConformable(type: DataType, field: Field): void {
  const isFit = isPrimitive(type)
    ? type.kind !== "unsupported" &&
      (type.kind !== "string" || field.isDeclared || field.type.kind === "string" || !isPrimitive(field.type))
    : !isPrimitive(field.type) && (type.kind === "decimal") === (field.type.kind === "decimal");
  if (!isFit) throw mismatch(field, `this table's is ${typeName(type)}`);
}

/** The column in the field's type: in place if its values need no change, otherwise checked one by one. */
export function conform(column: Column, field: Field, firstRow: number, length: number): Column {
  const { type } = column;
  if (sameType(type, field.type)) return column;
  checkConformable(type, field);
  // A float widens to a double as an int does.
  const bits = type.kind === "float" ? 32 : integerBits(type);
  const widens = field.type.kind === "double" ? bits < 64 : type.kind !== "float" && bits < integerBits(field.type);
  if (bits > 0 && widens && !column.dictionary) return makeColumn(field.type, column.values, column.validity);
  return buildColumn(field.type, length, (row) =>
    readCell(toJavaScript(valueAt(column, row), type, true), field, firstRow + row),
  );
}

/** Where `name` is among `names`: as spelt, or else in any letter case. -1 if it is not. */
export function indexOfName(names: readonly string[], name: string): number {
  const at = names.indexOf(name);
  return at >= 0 ? at : names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
}

export function requireColumn(names: readonly string[], { name, repeat = 0 }: Field): number {
  let at = indexOfName(names, name);
  for (let left = repeat; left > 0 && at >= 0; left--) at = names.indexOf(name, at + 1);
  if (at >= 0) return at;
  const message = `The table has no column ${quoted(name)}. It has: ${names.slice(0, 20).map(quoted).join(", ")}.`;
  throw new SinterError("UNRESOLVED_COLUMN", message);
}

/** A column has the type of its first value, and a column of arrays that of their first element. */
export function typeOfCells(length: number, cell: (row: number) => unknown): DataType {
  let type = VOID;
  for (let row = 0; row < length; row++) {
    const value = cell(row);
    if (value == null) continue;
    if (!Array.isArray(value)) return type === VOID ? typeOfJavaScript(value) : type;
    const first = value.find((element) => element != null);
    const element = first === undefined ? VOID : typeOfJavaScript(first);
    type = element.kind === "unsupported" ? typeOfJavaScript(value) : arrayType(element);
    if (element !== VOID) break;
  }
  return type;
}
