import type { Batch } from "../../runtime/columns/column.js";
import { printable } from "../../runtime/errors.js";
import { uniqueNames } from "../../runtime/results/result.js";
import { type DataType, type Field, isFloating, isNumeric, type Value } from "../../runtime/types.js";
import { formatValue } from "../../runtime/values/format.js";
import { textChunks } from "./text-chunks.js";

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

function objectFormat(fields: readonly Field[]): (row: Value[]) => string {
  // Most readers would keep only one of two equal keys.
  const keys = uniqueNames(fields).map(jsonString);
  return (row) => `{${row.map((value, index) => `${keys[index]}:${jsonValue(value, fields[index].type)}`).join(",")}}`;
}

export function writeJsonLines(fields: readonly Field[], batches: Iterable<Batch>): Generator<string> {
  const format = objectFormat(fields);
  return textChunks(batches, (row) => `${format(row)}\n`);
}

/** One array, with an object a line. */
export function* writeJson(fields: readonly Field[], batches: Iterable<Batch>): Generator<string> {
  const format = objectFormat(fields);
  let isEmpty = true;
  for (const chunk of textChunks(batches, (row, index) => `${index === 0 ? "[" : ","}\n  ${format(row)}`)) {
    isEmpty = false;
    yield chunk;
  }
  yield isEmpty ? "[]\n" : "\n]\n";
}
