import { dataKey, objectNumber } from "../catalyst/expressions/identity.js";
import { type TableUse, tableUse } from "../catalyst/parser/inspect.js";
import { parseSql } from "../catalyst/parser/queries.js";
import type { Query } from "../catalyst/parser/syntax.js";
import { sourceTable } from "../runtime/program.js";
import type { Result } from "../runtime/results/result.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import { type Field, typeName } from "../runtime/types.js";
import { type Request, withinStack } from "./compilation.js";
import { type Executable, execute, prepare } from "./executable.js";
import { type QueryOptions, type Settings, settingsOf } from "./options.js";
import { Plan } from "./plan.js";
import { type RunOptions, runOnce } from "./run-async.js";
import { describeTable, describeTableAsync } from "./tables.js";
import { widenedTable, withLateColumns } from "./widening.js";

export interface SqlOptions extends QueryOptions {
  readonly tables?: Readonly<Record<string, Table>> | undefined;
}

export interface AsyncSqlOptions extends QueryOptions, RunOptions {
  readonly tables?: Readonly<Record<string, AsyncTable>> | undefined;
}

export interface Parsed {
  readonly text: string;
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

function cachedPlan(parsed: Parsed, fields: readonly Field[]): Executable {
  const { aggregates, params = {}, ...rest } = parsed.settings;
  const values = Object.entries(params).map(([name, value]) => [
    name,
    typeof value,
    value instanceof Date ? value.toJSON() : typeof value === "object" ? value && 0 : value,
  ]);
  const key = dataKey([
    parsed.text,
    fields.map(({ name, type }) => [name, typeName(type)]),
    rest,
    values,
    aggregates.map(objectNumber),
  ]);
  const plan = recentPlans.get(key) ?? prepare({ ...parsed, fields });
  recentPlans.delete(key);
  recentPlans.set(key, plan);
  if (recentPlans.size > MAX_CACHED_PLANS) recentPlans.delete(recentPlans.keys().next().value as string);
  return plan;
}

export function requestOf(query: string, options: SqlOptions): Request {
  const parsed = parse(query, options);
  return { ...parsed, fields: parsed.use ? describeTable(parsed.use, options).fields : [] };
}

/** Compiles a query against the columns in `schemas`, or else those of the data in `tables`. */
export const compile = (query: string, options: SqlOptions = {}): Plan => new Plan(prepare(requestOf(query, options)));

/** Runs a query on tables in memory. */
export function sql(query: string, options: SqlOptions = {}): Result {
  const parsed = parse(query, options);
  if (!parsed.use) return execute(cachedPlan(parsed, []).program);
  const { fields, table } = describeTable(parsed.use, options);
  return execute(
    cachedPlan(parsed, fields).program,
    table === undefined ? {} : { [parsed.use.table.name]: table as Table },
  );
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
  if (!use) return work(new Plan(cachedPlan(parsed, [])), undefined);
  for (let { tables } = options; ; ) {
    const { fields, table } = await describeTableAsync(use, { schemas: options.schemas, tables });
    let plan: Plan | undefined;
    try {
      plan = new Plan(cachedPlan(parsed, fields));
      return await work(plan, table);
    } catch (error) {
      const widened = plan ? widenedTable(error) : await withLateColumns(table, error, options);
      if (!widened) throw error;
      tables = { [use.table.name]: widened };
    }
  }
}

/** Runs a query on any tables: also files, streams and async iterables. */
export async function sqlAsync(query: string, options: AsyncSqlOptions = {}): Promise<Result> {
  return withPlan(parse(query, options), options, (plan, table) =>
    runOnce(plan, table === undefined ? sourceTable(plan.program, {}) : table, options),
  );
}
