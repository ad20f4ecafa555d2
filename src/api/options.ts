import type { Parameters } from "../catalyst/analyzer/analysis.js";
import type { AggregateDeclaration } from "../catalyst/functions/declaration.js";
import { quoted, SinterError } from "../runtime/errors.js";
import type { Thresholds } from "../runtime/groups/thresholds.js";
import { DEFAULT_MEMORY_LIMIT } from "../runtime/memory/budget.js";
import type { Field } from "../runtime/types.js";
import { isObject, UTC } from "../runtime/types.js";
import { offsetsOf } from "../runtime/values/zone.js";

/** An aggregate of your own, from `defineAggregate`. */
export interface Aggregate {
  readonly name: string;
  /** @internal */
  readonly declaration: AggregateDeclaration;
  /** @internal */
  readonly inputs?: readonly Field[];
  /** @internal The definition as data for another thread, if it can be sent. */
  readonly portable?: () => Readonly<Record<string, unknown>> | undefined;
}

export interface QueryOptions {
  /** Unset means compiled, and interpreted where the host forbids `new Function`. */
  readonly engine?: "compiled" | "interpreted" | undefined;
  /** True by default, as in Spark 4. False turns failed casts and division by zero into NULL. */
  readonly ansi?: boolean | undefined;
  /** The zone in which times are read and shown: an IANA name or an offset. UTC by default. */
  readonly timeZone?: string | undefined;
  /** Gives BIGINT results as bigints. Otherwise they are numbers, and one beyond 2^53 is an error. */
  readonly bigint?: boolean | undefined;
  /** Decimal results are strings of their exact digits, unless this makes them the nearest numbers. */
  readonly decimals?: "string" | "number" | undefined;
  readonly aggregates?: readonly Aggregate[] | undefined;
  /** An object for `:name`, or an array for `?`. A value may be an array, as in `IN (:keys)`. */
  readonly params?: Parameters | undefined;
  /** Columns by table, such as `{ t: "region string, sales double" }`. Without one, types come from the data. */
  readonly schemas?: Readonly<Record<string, string>> | undefined;
  /** The bytes that the query's groups, and its rows to be sorted or returned, may take in all. 4 GiB by default. */
  readonly memoryLimit?: number | undefined;
  /** Makes warnings errors. */
  readonly strict?: boolean | undefined;
}

/** The options that a plan depends on, checked and with their defaults. */
export interface Settings {
  readonly engine: QueryOptions["engine"];
  readonly ansi: boolean;
  readonly timeZone: string;
  readonly bigint: boolean;
  readonly decimals: "string" | "number";
  readonly strict: boolean;
  readonly aggregates: readonly Aggregate[];
  readonly params: Parameters | undefined;
  readonly memoryLimit: number;
  /** False leaves out the optimizer's rules. For tests of the optimizer. */
  readonly optimize: boolean;
  /** Likewise, leaves out the rule of this name. */
  readonly leftOutRule?: string;
  /** For tests of grouping. */
  readonly thresholds?: Thresholds;
}

export const invalidOption = (name: string, expected: string): SinterError =>
  new SinterError("INVALID_OPTION", `The option ${quoted(name)} must be ${expected}.`);

const KNOWN_OPTIONS = [
  "engine",
  "ansi",
  "timeZone",
  "bigint",
  "decimals",
  "aggregates",
  "params",
  "schemas",
  "memoryLimit",
  "strict",
  "tables",
  "threads",
  "signal",
  "onProgress",
];

/** Any list, such as a set or a typed array, becomes an array. */
const copyOf = (value: unknown): unknown =>
  isObject(value) && Symbol.iterator in value ? Array.from(value as Iterable<unknown>) : value;

export function settingsOf(options: QueryOptions): Settings {
  if (!isObject(options))
    throw new SinterError("INVALID_OPTION", "The options must be an object, such as { tables: { t: rows } }.");
  const unknown = Object.keys(options).find((name) => !KNOWN_OPTIONS.includes(name));
  if (unknown !== undefined)
    throw new SinterError(
      "INVALID_OPTION",
      `There is no option ${quoted(unknown)}. The options are ${KNOWN_OPTIONS.join(", ")}.`,
    );
  const {
    engine,
    ansi = true,
    timeZone = UTC,
    bigint = false,
    decimals = "string",
    strict = false,
    aggregates = [],
    params,
    schemas = {},
    memoryLimit = DEFAULT_MEMORY_LIMIT,
  } = options;
  if (engine !== undefined && engine !== "compiled" && engine !== "interpreted")
    throw invalidOption("engine", '"compiled" or "interpreted"');
  for (const [name, flag] of Object.entries({ ansi, bigint, strict }))
    if (typeof flag !== "boolean") throw invalidOption(name, "true or false");
  if (decimals !== "string" && decimals !== "number") throw invalidOption("decimals", '"string" or "number"');
  if (typeof timeZone !== "string") throw invalidOption("timeZone", 'a name such as "Europe/Paris", or an offset');
  if (timeZone !== UTC) offsetsOf(timeZone);
  if (!Array.isArray(aggregates) || !aggregates.every((aggregate) => aggregate?.declaration))
    throw invalidOption("aggregates", "an array of results of defineAggregate");
  if (params !== undefined && !isObject(params)) throw invalidOption("params", "an object or an array");
  if (!isObject(schemas) || Object.values(schemas).some((schema) => typeof schema !== "string"))
    throw invalidOption("schemas", 'an object such as { t: "x double" }');
  if (typeof memoryLimit !== "number" || !(memoryLimit > 0))
    throw invalidOption("memoryLimit", "a positive number of bytes");
  // Copied, since a kept plan reads them again later, when the caller may have changed them.
  const ownParams = params && Object.fromEntries(Object.entries(params).map(([name, value]) => [name, copyOf(value)]));
  return {
    engine,
    ansi,
    timeZone,
    bigint,
    decimals,
    strict,
    aggregates: [...aggregates],
    params: ownParams,
    memoryLimit,
    optimize: true,
  };
}
