// Folders named key=value, as Hive and Spark write them. Each gives the files below it a column with one value.
import { buildColumn } from "../runtime/columns/builder.js";
import { type Column, dictionaryColumn, makeColumn, sliceColumn } from "../runtime/columns/column.js";
import type { Conjunct, ScanHints } from "../runtime/tables/request.js";
import { BIGINT, DATE, type DataType, DOUBLE, INT, STRING, TIMESTAMP, type Value } from "../runtime/types.js";
import { compareValues } from "../runtime/values/compare.js";
import { fitBits } from "../runtime/values/exact.js";
import { parseCell } from "./text/parse-cell.js";

/** The key=value folders in a file's path. `text` is the value, or null for NULL. */
export type Partition = readonly {
  readonly name: string;
  readonly text: string | null;
  /** Whether `*` leaves the column out. It does, unless the folder lies inside one that was named as the table. */
  readonly isHidden: boolean;
}[];

const NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__";

/** A percent sign that begins no escape stands for itself. */
const unescaped = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (digits) => Number.parseInt(digits, 16));
    return new TextDecoder().decode(bytes);
  });

/** Adds a folder, if its name is key=value. Of two folders with one key, the inner one counts. */
export function withFolder(outer: Partition, folder: string, isHidden: boolean): Partition {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
  if (key === undefined) return outer;
  const own = { name: unescaped(key), text: value === NULL_FOLDER || value === "" ? null : unescaped(value), isHidden };
  return [...outer.filter(({ name }) => name.toLowerCase() !== own.name.toLowerCase()), own];
}

/**
 * The type of a key, from its folders' values. It is Spark's, but a code such as 02134 stays text to keep its zeros.
 * Two digits, as in the month 01, are still a number.
 */
export function partitionType(texts: readonly string[]): DataType {
  const all = (pattern: RegExp, type: DataType): boolean =>
    texts.length > 0 && texts.every((text) => pattern.test(text) && parseCell(text, type, ".") !== null);
  const whole = /^(-?[1-9]\d*|0\d?)$/;
  if (all(whole, BIGINT)) return texts.every((text) => fitBits(Number(text), 32) !== null) ? INT : BIGINT;
  if (all(/^-?(0|[1-9]\d{0,14})(\.\d+(E-?\d+)?)?$/, DOUBLE)) return DOUBLE;
  if (all(/^\d{4}-\d\d-\d\d$/, DATE)) return DATE;
  return all(/^\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d(\.\d+)?)?$/, TIMESTAMP) ? TIMESTAMP : STRING;
}

/** Gives a column of any length that holds one value. */
export function constantColumns(type: DataType, value: Value): (length: number) => Column {
  const entries = typeof value === "string" ? makeColumn(type, [value]) : undefined;
  let longest = buildColumn(type, 0, () => null);
  return (length) => {
    if (longest.values.length < length)
      longest = entries
        ? dictionaryColumn(new Uint8Array(length), null, entries)
        : buildColumn(type, length, () => value);
    return sliceColumn(longest, 0, length);
  };
}

function mayHold(conjunct: Conjunct, known: readonly (Value | undefined)[]): boolean {
  if ("alternatives" in conjunct)
    return conjunct.alternatives.some((parts) => parts.every((part) => mayHold(part, known)));
  const { column, view = (value) => value, test, values } = conjunct;
  const stored = known[column];
  if (stored === undefined || stored === null) return stored === undefined;
  const value = view(stored);
  if (value === null || test === "present") return true;
  if (test === "starts with") return (value as string).startsWith(values[0] as string);
  if (test === "in") return values.some((other) => compareValues(value, other) === 0);
  const order = compareValues(value, values[0]);
  return order === 0 ? test.includes("=") : test.includes(order < 0 ? "<" : ">");
}

/**
 * Whether a file may have a row that passes the filter. `known` has the value of each column that is constant in it.
 */
export function mayPass(hints: ScanHints, known: readonly (Value | undefined)[], types: readonly DataType[]): boolean {
  const row = { length: 1, columns: types.map((type, at) => buildColumn(type, 1, () => known[at] ?? null)) };
  return (
    hints.conjuncts.every((conjunct) => mayHold(conjunct, known)) &&
    hints.filters.every(
      ({ columns, select }) => columns.some((at) => known[at] === undefined) || select(row).length > 0,
    )
  );
}
