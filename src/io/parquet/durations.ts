// Parquet has no type for a length of time. Writers store an integer, and say what it counts in the footer's metadata.
import { pathKey } from "../../runtime/tables/hidden.js";
import { FlatTable } from "../arrow/flat-table.js";
import { viewOf } from "../bytes/source.js";

const ARROW_DURATION = 18;
const ARROW_UNITS = ["seconds", "milliseconds", "microseconds", "nanoseconds"];
const PANDAS_UNITS = ["s", "ms", "us", "ns"];
const DEEPEST = 16;

type Found = Map<string, string>;

interface SparkType {
  readonly fields?: readonly { readonly name: string; readonly type: SparkType | string }[];
  readonly elementType?: SparkType | string;
}

function addSpark(found: Found, type: SparkType | string | undefined, path: readonly string[]): void {
  if (typeof type === "string") {
    if (type.startsWith("interval ")) found.set(pathKey(path), /year|month/.test(type) ? "months" : "microseconds");
  } else if (type && path.length < DEEPEST) {
    addSpark(found, type.elementType, path);
    for (const field of type.fields ?? []) addSpark(found, field.type, [...path, field.name]);
  }
}

function addArrow(found: Found, base64: string): void {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const view = viewOf(bytes);
  const schema = new FlatTable(view, view.getInt32(0, true) === -1 ? 8 : 4).table(2);
  const pending = schema.tables(1).map((field) => ({ field, outer: [] as string[], isElement: false }));
  // A field takes at least four bytes, so more than that can only come from pointers that repeat.
  for (let at = 0; at < pending.length && at < bytes.length / 4; at++) {
    const { field, outer, isElement } = pending[at];
    const name = Uint8Array.from(field.structs(0, 1), (place) => bytes[place]);
    const path = isElement ? outer : [...outer, new TextDecoder().decode(name)];
    const type = field.byte(2);
    // Milliseconds are the default, and so are not stored.
    if (type === ARROW_DURATION)
      found.set(pathKey(path), ARROW_UNITS[field.table(3).locate(0) ? field.table(3).byte(0) : 1]);
    if (path.length < DEEPEST)
      pending.push(...field.tables(5).map((child) => ({ field: child, outer: path, isElement: type !== 13 })));
  }
}

function addPandas(found: Found, text: string): void {
  for (const { field_name: name, numpy_type: type } of JSON.parse(text).columns) {
    const unit = /^timedelta64\[(\w+)/.exec(type)?.[1];
    if (unit) found.set(pathKey([name]), ARROW_UNITS[PANDAS_UNITS.indexOf(unit)]);
  }
}

/** The unit of each column of durations, by its `pathKey`. */
export function durationUnits(metadata: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
  const found: Found = new Map();
  const readers: Readonly<Record<string, (text: string) => void>> = {
    pandas: (text) => text.includes("timedelta") && addPandas(found, text),
    "ARROW:schema": (text) => addArrow(found, text),
    "org.apache.spark.sql.parquet.row.metadata": (text) =>
      text.includes("interval") && addSpark(found, JSON.parse(text), []),
  };
  for (const [key, read] of Object.entries(readers)) {
    try {
      if (metadata.has(key)) read(metadata.get(key) as string);
    } catch {
      // The rows can be read without it.
    }
  }
  return found;
}
