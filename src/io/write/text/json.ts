import { printable } from "../../../runtime/errors.js";
import { uniqueNames } from "../../../runtime/results/result.js";
import { type DataType, type Field, isFloating, isNumeric, type Value } from "../../../runtime/types.js";
import { formatValue } from "../../../runtime/values/format.js";
import { appendJsonText } from "./json-text.js";
import type { Style } from "./style.js";

/** `printable` escapes, in JSON's own way, the control characters that JSON would let through to a terminal. */
const jsonString = (text: string): string => printable(JSON.stringify(text));

/** Integers and decimals keep every digit. NaN and the infinities, which JSON lacks, are strings. */
function jsonValue(value: Value, type: DataType): string {
  if (value === null) return "null";
  if (type.kind === "array")
    return `[${(value as Value[]).map((element) => jsonValue(element, type.element)).join(",")}]`;
  const text = formatValue(value, type);
  const isBare = isFloating(type) ? Number.isFinite(value) : isNumeric(type) || type.kind === "boolean";
  return isBare ? text : jsonString(text);
}

export const jsonLinesStyle = (fields: readonly Field[]): Style => ({
  empty: "",
  beforeRows: "",
  betweenRows: "",
  afterRows: "",
  // Most readers would keep only one of two equal keys.
  beforeCells: uniqueNames(fields).map((name, at) => `${at === 0 ? "{" : ","}${jsonString(name)}:`),
  afterCells: fields.length === 0 ? "{}\n" : "}\n",
  quotesTimes: true,
  cell: jsonValue,
  textWriter: (text, out) => (row) => appendJsonText(text, row, out),
});

/** One array, with an object a line. */
export const jsonStyle = (fields: readonly Field[]): Style => ({
  ...jsonLinesStyle(fields),
  empty: "[]\n",
  beforeRows: "[\n  ",
  betweenRows: ",\n  ",
  afterRows: "\n]\n",
  afterCells: fields.length === 0 ? "{}" : "}",
});
