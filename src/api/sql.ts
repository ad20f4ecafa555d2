import type { TableSchema } from "../catalyst/analyzer/analysis.js";
import { tableUses } from "../catalyst/parser/table-uses.js";
import { collectResult } from "../runtime/execution/collect.js";
import type { AnyRow, Result } from "../runtime/results/result.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import type { Catalogued } from "./catalogue.js";
import { MemoryCatalogue } from "./catalogue.js";
import type { Parsed, PlanRequest } from "./compilation.js";
import { parse } from "./compilation.js";
import { OpenQuery } from "./open-query.js";
import type { QueryOptions } from "./options.js";
import { Plan } from "./plan.js";
import { cachedPlan } from "./plan-cache.js";
import type { RunOptions } from "./run-options.js";

export interface SqlOptions extends QueryOptions {
  readonly tables?: Readonly<Record<string, Table>> | undefined;
}

export interface AsyncSqlOptions extends QueryOptions, RunOptions {
  readonly tables?: Readonly<Record<string, AsyncTable>> | undefined;
}

/** What `make` gives for a query and the columns of its tables in memory. */
export function withRequest<Made>(parsed: Parsed, given: Catalogued, make: (request: PlanRequest) => Made): Made {
  // A plan that is kept may later run on a stream.
  const forAnyInput = (table: TableSchema): TableSchema => ({ ...table, isRepeatable: false });
  return new MemoryCatalogue(tableUses(parsed.query), given).plan((tables) =>
    make({ ...parsed, tables: tables.map(forAnyInput) }),
  );
}

/** Compiles a query against the columns in `schemas`, or else those of the data in `tables`. */
export const compile = <Row extends object = AnyRow>(query: string, options: SqlOptions = {}): Plan<Row> =>
  withRequest(parse(query, options), options, (request) => new Plan<Row>(request));

/** Runs a query on tables in memory. `Row` is the type that you expect of the rows, and is not checked. */
export function sql<Row extends object = AnyRow>(query: string, options: SqlOptions = {}): Result<Row> {
  const parsed = parse(query, options);
  const catalogue = new MemoryCatalogue(tableUses(parsed.query), options);
  const { program } = catalogue.plan((tables) => cachedPlan({ ...parsed, tables }));
  return collectResult(program, catalogue.sources) as Result<Row>;
}

/** Runs a query on any tables: also files, streams and async iterables. */
export async function sqlAsync<Row extends object = AnyRow>(
  query: string,
  options: AsyncSqlOptions = {},
): Promise<Result<Row>> {
  return new OpenQuery(parse(query, options), options).result() as Promise<Result<Row>>;
}

/** As `sqlAsync`, but gives the rows as they come, in results of bounded size. Leaving the loop stops the run. */
export async function* sqlStream<Row extends object = AnyRow>(
  query: string,
  options: AsyncSqlOptions = {},
): AsyncGenerator<Result<Row>> {
  yield* new OpenQuery(parse(query, options), options).stream() as AsyncGenerator<Result<Row>>;
}
