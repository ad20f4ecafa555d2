// What a DataFrame is made of, and how that becomes a query with named tables.

import { withinStack } from "../../catalyst/limits.js";
import type { Query } from "../../catalyst/parser/syntax.js";
import { quoted } from "../../runtime/errors.js";
import type { Catalogued } from "../catalogue.js";
import type { Parsed } from "../compilation.js";
import type { Settings } from "../options.js";
import type { RunOptions } from "../run-options.js";
import { invalidArgument } from "./arguments.js";
import { withColumnsForBlanks } from "./blanks.js";
import { mapInputs } from "./clauses.js";
import { aggregatesOf } from "./column.js";
import type { Side } from "./sides.js";
import { isBlank, type Source } from "./source.js";

export interface Definition {
  /** Each of its leaves is a `Source`. */
  readonly query: Query;
  /** The different tables among the leaves. */
  readonly sources: readonly Source[];
  /** Queries of files that must run before the frame's own can be planned. */
  readonly preparations: readonly ((options: RunOptions) => Promise<void>)[];
  readonly sides: readonly Side[];
  readonly settings: Settings;
}

/** A stream can be read only once, so two frames of one must share their table. */
const indexOf = (sources: readonly Source[], { table, schema }: Source): number =>
  sources.findIndex((source) => source.table === table && source.schema === schema);

const nameAt = (sources: readonly Source[], at: number): string => (sources.length > 1 ? `data${at + 1}` : "data");

export const tablesOf = (sources: readonly Source[]): Catalogued => ({
  tables: Object.fromEntries(sources.map(({ table }, at) => [nameAt(sources, at), table])),
  schemas: Object.fromEntries(
    sources.flatMap(({ schema }, at) => (schema === undefined ? [] : [[nameAt(sources, at), schema]])),
  ),
});

/** The query, with its tables under the names of `tablesOf`. */
export function parsedOf({ query, sources, settings }: Definition): Parsed {
  const named = (part: Query): Query =>
    part.kind === "table"
      ? { kind: "table", name: nameAt(sources, indexOf(sources, part as Source)) }
      : mapInputs(part, named);
  const whole = withinStack(() => named(sources.some(isBlank) ? withColumnsForBlanks(query) : query));
  return { text: undefined, query: whole, settings };
}

/** The left's settings. The right must agree on those that decide what its own expressions mean. */
function settingsOfBoth(left: Settings, right: Settings): Settings {
  const differing = (name: string) => invalidArgument(`The two frames have different values of ${quoted(name)}.`);
  for (const name of ["ansi", "timeZone"] as const) if (left[name] !== right[name]) throw differing(name);
  const params: Record<string, unknown> = { ...left.params };
  for (const [name, value] of Object.entries(right.params ?? {})) {
    if (Object.hasOwn(params, name) && !isSameValue(params[name], value)) throw differing(`params.${name}`);
    params[name] = value;
  }
  return { ...left, params, strict: left.strict || right.strict, aggregates: aggregatesOf([left, right]) };
}

const isSameValue = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, at) => isSameValue(item, b[at]))
    : Object.is(a, b) || (a instanceof Date && b instanceof Date && a.getTime() === b.getTime());

/** What a query over two frames needs of them. */
export const combined = (left: Definition, right: Definition): Omit<Definition, "query" | "sides"> => ({
  sources: [...left.sources, ...right.sources.filter((source) => indexOf(left.sources, source) < 0)],
  preparations: [...new Set([...left.preparations, ...right.preparations])],
  settings: settingsOfBoth(left.settings, right.settings),
});
