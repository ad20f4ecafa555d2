import { dataKey, objectNumber } from "../catalyst/expressions/identity.js";
import { withinStack } from "../catalyst/limits.js";
import { type TableUse, tableUse } from "../catalyst/parser/inspect.js";
import { parseSql } from "../catalyst/parser/queries.js";
import type { Query } from "../catalyst/parser/syntax.js";
import { sourceTable } from "../runtime/program.js";
import type { AnyRow, Result } from "../runtime/results/result.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import { widenedTable } from "../runtime/tables/widening.js";
import type { Field } from "../runtime/types.js";
import type { Request } from "./compilation.js";
import { type Executable, execute, prepare } from "./executable.js";
import { EXTRAS } from "./extras.js";
import { withLateColumns } from "./late-columns.js";
import { type QueryOptions, type Settings, settingsOf } from "./options.js";
import type { Described } from "./peek.js";
import { Plan } from "./plan.js";
import { type RunOptions, runOnce } from "./run-async.js";
import { SQL_EXTRAS } from "./sql-extras.js";
import { describeTable, describeTableAsync } from "./tables.js";

export interface SqlOptions extends QueryOptions {
  readonly tables?: Readonly<Record<string, Table>> | undefined;
}

export interface AsyncSqlOptions extends QueryOptions, RunOptions {
  readonly tables?: Readonly<Record<string, AsyncTable>> | undefined;
}

export interface Parsed {
  /** Undefined for a DataFrame. */
  readonly text: string | undefined;
  readonly query: Query;
  readonly use: TableUse | undefined;
  readonly settings: Settings;
}

export function parse(text: string, options: QueryOptions): Parsed {
  const settings = settingsOf(options);
  const query = withinStack(() => parseSql(text));
  return { text, query, use: tableUse(query), settings };
}

const MAX_CACHED_PLANS = 64;
/** The plans of recent `sql` calls, the least recently used first. A kept plan also keeps its code optimised. */
const recentPlans = new Map<string, Executable>();

/**
 * Equal for equal values. Objects of other kinds are refused when the query is analysed, so any key serves for them.
 */
const parameterKey = (value: unknown): unknown =>
  Array.isArray(value)
    ? value.map((item) => (Array.isArray(item) ? 0 : parameterKey(item)))
    : [typeof value, value instanceof Date ? value.toJSON() : typeof value === "object" ? value && 0 : value];

function cachedPlan(parsed: Parsed, fields: readonly Field[], extras: Request["extras"]): Executable {
  const { aggregates, params = {}, ...rest } = parsed.settings;
  const values = Object.entries(params).map(([name, value]) => [name, parameterKey(value)]);
  const key = dataKey([
    parsed.text,
    fields.map(({ nullable: _, ...field }) => field),
    rest,
    !extras,
    values,
    aggregates.map(objectNumber),
  ]);
  const plan = recentPlans.get(key) ?? prepare({ ...parsed, fields, extras });
  recentPlans.delete(key);
  recentPlans.set(key, plan);
  if (recentPlans.size > MAX_CACHED_PLANS) recentPlans.delete(recentPlans.keys().next().value as string);
  return plan;
}

/** Plans a query for its table in memory. An iterator that was looked at is closed if that fails. */
function planned<Outcome>(
  parsed: Parsed,
  options: SqlOptions,
  plan: (fields: readonly Field[]) => Outcome,
): [outcome: Outcome, described: Described] {
  const described: Described = parsed.use ? describeTable(parsed.use, options, plan) : { fields: [], table: undefined };
  try {
    return [plan(described.fields), described];
  } catch (error) {
    described.close?.();
    throw error;
  }
}

/** What `make` gives for a query and its table's columns. */
export function withRequest<Outcome>(query: string, options: SqlOptions, make: (request: Request) => Outcome): Outcome {
  const parsed = parse(query, options);
  return planned(parsed, options, (fields) => make({ ...parsed, fields, extras: EXTRAS }))[0];
}

/** Compiles a query against the columns in `schemas`, or else those of the data in `tables`. */
export const compile = <Row extends object = AnyRow>(query: string, options: SqlOptions = {}): Plan<Row> =>
  new Plan(withRequest(query, options, prepare));

/** Runs a query on tables in memory. `Row` is the type that you expect of the rows, and is not checked. */
export function sql<Row extends object = AnyRow>(query: string, options: SqlOptions = {}): Result<Row> {
  const parsed = parse(query, options);
  const [executable, { table }] = planned(parsed, options, (fields) => cachedPlan(parsed, fields, SQL_EXTRAS));
  const tables = parsed.use && table !== undefined ? { [parsed.use.table.name]: table as Table } : {};
  return execute(executable, tables) as Result<Row>;
}

/**
 * Plans a query for its table's columns and gives both to `work`. Starts again whenever a file turns out to have wider
 * types, or more columns, than its sample showed.
 */
export async function withPlan<Outcome>(
  parsed: Parsed,
  options: AsyncSqlOptions,
  work: (plan: Plan, table: unknown) => Promise<Outcome>,
): Promise<Outcome> {
  const { use } = parsed;
  if (!use) return work(new Plan(cachedPlan(parsed, [], EXTRAS)), undefined);
  const planFor = (fields: readonly Field[]): Executable =>
    parsed.text === undefined ? prepare({ ...parsed, fields, extras: EXTRAS }) : cachedPlan(parsed, fields, EXTRAS);
  for (let { tables } = options; ; ) {
    const { fields, table, close } = await describeTableAsync(use, { schemas: options.schemas, tables }, planFor);
    let plan: Plan | undefined;
    try {
      plan = new Plan(planFor(fields));
      return await work(plan, table);
    } catch (error) {
      const widened = plan ? widenedTable(error) : await withLateColumns(table, use.paths, error, options);
      if (!plan) await close?.();
      if (!widened) throw error;
      tables = { [use.table.name]: widened };
    }
  }
}

/** Runs a query on any tables: also files, streams and async iterables. */
export async function sqlAsync<Row extends object = AnyRow>(
  query: string,
  options: AsyncSqlOptions = {},
): Promise<Result<Row>> {
  return withPlan(parse(query, options), options, (plan, table) =>
    runOnce(plan, table === undefined ? sourceTable(plan.program, {}) : table, options),
  ) as Promise<Result<Row>>;
}
