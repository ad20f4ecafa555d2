import { cubeSets, rollupSets } from "../../catalyst/parser/grouping.js";
import type { GroupBy, Query, Select, SelectItem } from "../../catalyst/parser/syntax.js";
import type { Result, ResultField } from "../../runtime/results/result.js";
import { isAsyncTable } from "../../runtime/tables/table.js";
import type { Parsed } from "../compilation.js";
import type { ExplainOptions } from "../explain.js";
import { OpenQuery } from "../open-query.js";
import type { Settings } from "../options.js";
import type { Plan } from "../plan.js";
import type { RunOptions } from "../run-options.js";
import { invalidArgument, requireString } from "./arguments.js";
import { guardAll, openAt } from "./clauses.js";
import {
  aggregatesOf,
  apply,
  type Column,
  col,
  expr,
  namedPartsOf,
  type Parts,
  partsOf,
  sortItemOf,
} from "./column.js";
import { dropping, type Edit, renaming, replacing } from "./edits.js";
import { MAX_PIVOT_VALUES, pivotValues } from "./pivot-values.js";
import { cataloguedOf, planFor, requireInMemory, type Source, TABLE } from "./source.js";
import type {
  AnyColumn,
  ColumnOf,
  Flat,
  NameOfText,
  Operand,
  Renamed,
  Resolve,
  Selected,
  Widened,
  Widening,
} from "./types.js";

type Names<Row> = keyof Row & string;
type OrNull<Row> = { [Name in keyof Row]: Row[Name] | null };
type ColumnOfText<Row, Text> = Text extends string
  ? Text extends Names<Row> | "*"
    ? Text
    : Column<unknown, NameOfText<Text>>
  : never;

const countOfRows = (): Column<number, "count"> => apply("count", [col("*")]).alias("count");

async function* resultOf(frame: { toResultAsync(): Promise<unknown> }): AsyncGenerator<unknown> {
  yield await frame.toResultAsync();
}

function requireSome<Item>(items: readonly Item[], method: string): readonly Item[] {
  if (items.length > 0) return items;
  throw invalidArgument(`${method} needs at least one column.`);
}

/**
 * A query over a table. Each method gives a new frame, and nothing is analysed or run until rows, a schema or
 * a plan are asked for. `Wide` holds the options that change the types of results.
 */
export class DataFrame<Row extends object = Record<string, unknown>, Wide extends Widening = false> {
  private readonly source: Source;
  private readonly query: Query;
  private readonly settings: Settings;
  private compiled: Plan | undefined;

  /** @internal */
  constructor(source: Source, query: Query, settings: Settings) {
    this.source = source;
    this.query = query;
    this.settings = settings;
    // To a query, a frame of a file is a stream of one result.
    if (isAsyncTable(source.table)) Object.assign(this, { [Symbol.asyncIterator]: () => resultOf(this) });
  }

  get schema(): readonly ResultField[] {
    return this.plan().schema;
  }

  /** Renames all the columns, in order. */
  toDF<const Given extends readonly string[]>(...names: Given): DataFrame<Flat<Renamed<Row, Given>>, Wide> {
    const columns = names.map((name) => requireString(name, "A column's name"));
    return this.derive({ kind: "alias", input: this.query, name: undefined, columns }, []);
  }

  select<const Items extends readonly (ColumnOf<Row> | "*")[]>(
    ...columns: Items
  ): DataFrame<Selected<Row, Items[number]>, Wide> {
    return this.project(requireSome(columns, "select").map(namedPartsOf));
  }

  /** As `select`, of expressions in SQL. */
  selectExpr<const Texts extends readonly string[]>(
    ...texts: Texts
  ): DataFrame<Selected<Row, ColumnOfText<Row, Texts[number]>>, Wide> {
    return this.project(requireSome(texts, "selectExpr").map((text) => expr(text).parts));
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<Name extends string, Value>(
    name: Name,
    column: Column<Value, string, Names<Row>>,
  ): DataFrame<Flat<Omit<Row, Name> & Record<Name, Resolve<Value, Row>>>, Wide> {
    const added = { ...partsOf(column), alias: requireString(name, "A column's name") };
    return this.edited(replacing(name), added);
  }

  /** Does nothing if there is no such column. */
  withColumnRenamed<Old extends Names<Row>, New extends string>(
    old: Old,
    name: New,
  ): DataFrame<Flat<Omit<Row, Old> & Record<New, Row[Old]>>, Wide> {
    return this.edited(renaming(requireString(old, "A column's name"), requireString(name, "A column's name")));
  }

  /** Leaves out the columns of these names, where there are any. */
  drop<Dropped extends Names<Row>>(...names: readonly Dropped[]): DataFrame<Flat<Omit<Row, Dropped>>, Wide> {
    return this.edited(dropping(names.map((name) => requireString(name, "A column's name"))));
  }

  /** Keeps the rows for which a column, or an expression in SQL, is true. */
  filter(condition: AnyColumn<Names<Row>> | string): DataFrame<Row, Wide> {
    const parts = partsOf(typeof condition === "string" ? expr(condition) : condition);
    return this.derive({ ...openAt(this.query, "where"), where: parts.value }, [parts]);
  }

  /** Another name for `filter`. */
  where(condition: AnyColumn<Names<Row>> | string): DataFrame<Row, Wide> {
    return this.filter(condition);
  }

  groupBy<const Keys extends readonly ColumnOf<Row>[]>(
    ...keys: Keys
  ): GroupedData<Row, Selected<Row, Keys[number]>, Wide> {
    return this.grouped(keys);
  }

  /** Groups by every prefix of the keys. */
  rollup<const Keys extends readonly ColumnOf<Row>[]>(
    ...keys: Keys
  ): GroupedData<Row, OrNull<Selected<Row, Keys[number]>>, Wide> {
    return this.grouped(keys, rollupSets);
  }

  /** Groups by every subset of the keys. */
  cube<const Keys extends readonly ColumnOf<Row>[]>(
    ...keys: Keys
  ): GroupedData<Row, OrNull<Selected<Row, Keys[number]>>, Wide> {
    return this.grouped(keys, cubeSets);
  }

  /** Aggregates all rows into one. */
  agg<const Items extends readonly AnyColumn<Names<Row>>[]>(
    ...columns: Items
  ): DataFrame<Selected<Row, Items[number]>, Wide> {
    return this.grouped([]).agg(...columns) as DataFrame<never, Wide>;
  }

  distinct(): DataFrame<Row, Wide> {
    return this.derive({ ...openAt(this.query, "distinct"), distinct: true }, []);
  }

  orderBy(...keys: readonly ColumnOf<Row>[]): DataFrame<Row, Wide> {
    const parts = guardAll(requireSome(keys, "orderBy").map(namedPartsOf), ({ value }) => value);
    return this.derive({ ...openAt(this.query, "orderBy"), orderBy: parts.map(sortItemOf) }, parts);
  }

  limit(count: number): DataFrame<Row, Wide> {
    return this.derive({ ...openAt(this.query, "limit"), limit: partsOf(count).value }, []);
  }

  /** Runs the query. The result can be read as columns or text, or be the table of a query in SQL. */
  toResult(): Result<Widened<Row, Wide>> {
    const { table } = this.source;
    requireInMemory(table);
    return this.plan().run({ [TABLE.name]: table }) as Result<Widened<Row, Wide>>;
  }

  /** As `toResult`, but also for a file or a stream. */
  async toResultAsync(options: RunOptions = {}): Promise<Result<Widened<Row, Wide>>> {
    const { table, preparations = [] } = this.source;
    type Rows = Promise<Result<Widened<Row, Wide>>>;
    if (!isAsyncTable(table)) return this.plan().runAsync({ [TABLE.name]: table }, options) as Rows;
    for (const prepare of preparations) await prepare(options);
    return new OpenQuery(this.parsed(), { ...options, ...cataloguedOf(this.source) }).result() as Rows;
  }

  async collectAsync(options?: RunOptions): Promise<Widened<Row, Wide>[]> {
    return (await this.toResultAsync(options)).toRows();
  }

  collect(): Widened<Row, Wide>[] {
    return this.toResult().toRows();
  }

  /** The number of rows. */
  count(): number {
    return Number(this.agg(countOfRows()).toResult().toText()[0][0]);
  }

  /** Prints the first rows as a table. */
  show(limit = 20): void {
    this.toResult().show(limit);
  }

  /** The parsed, analyzed, optimized and physical plans. */
  explain(options?: ExplainOptions): string {
    return this.plan().explain(options);
  }

  // With these members a frame has the shape of a result, and so is a table to a query or a module.

  /** Each cell as text, as from `Result`. */
  toText(): (string | null)[][] {
    return this.toResult().toText();
  }

  /** @internal */
  get fields(): Result["fields"] {
    return this.plan().program.fields;
  }

  /** @internal */
  get batches(): Result["batches"] {
    return this.toResult().batches;
  }

  private parsed(): Parsed {
    return { text: undefined, query: this.query, settings: this.settings };
  }

  private plan(): Plan {
    this.compiled ??= planFor(this.source, this.parsed());
    return this.compiled;
  }

  private derive<Next extends object>(
    query: Query,
    used: readonly Parts[],
    source = this.source,
  ): DataFrame<Next, Wide> {
    return new DataFrame(source, query, { ...this.settings, aggregates: aggregatesOf([this.settings, ...used]) });
  }

  private edited<Next extends object>(edit: Edit, ...added: readonly Parts[]): DataFrame<Next, Wide> {
    const { query } = this.project([col("*").parts, ...added]);
    return this.derive({ ...(query as Select), edit }, added);
  }

  private project<Next extends object>(columns: readonly Parts[], groupBy?: GroupBy): DataFrame<Next, Wide> {
    if (columns.some(({ ordering }) => ordering)) throw invalidArgument("asc and desc belong in orderBy.");
    const items = columns.map(({ value, alias }) => ({ value, alias }));
    return this.derive({ ...openAt(this.query, "items"), items, groupBy }, columns);
  }

  private grouped<Keys extends object>(
    given: readonly unknown[],
    setsOf?: typeof cubeSets,
  ): GroupedData<Row, Keys, Wide> {
    const parts = given.map(namedPartsOf);
    const keys = parts.map(({ value }) => value);
    const groupBy = setsOf ? { keys, sets: setsOf(keys.map((_, at) => [at])) } : { keys: guardAll(keys, (key) => key) };
    const agg = (...columns: readonly unknown[]): DataFrame<never, Wide> =>
      this.project([...parts, ...requireSome(columns, "agg").map(namedPartsOf)], groupBy);
    const pivot = (column: unknown, values?: readonly unknown[]): PivotedData<Row, Keys, Wide> => {
      if (setsOf) throw invalidArgument("pivot follows groupBy, and not rollup or cube.");
      const pivoted = (...columns: readonly unknown[]): DataFrame<never, Wide> =>
        this.pivoted(parts, namedPartsOf(column), values, requireSome(columns, "agg").map(namedPartsOf));
      return { agg: pivoted, count: () => pivoted(countOfRows()) };
    };
    return { agg, count: () => agg(countOfRows()), pivot };
  }

  private pivoted(
    keys: readonly Parts[],
    column: Parts,
    given: unknown,
    aggregates: readonly Parts[],
  ): DataFrame<never, Wide> {
    if (given !== undefined && !Array.isArray(given)) throw invalidArgument("The values of pivot must be an array.");
    const distinct = this.project<{ value: unknown }>([{ ...column, alias: "value" }])
      .distinct()
      .orderBy("value")
      .limit(MAX_PIVOT_VALUES + 1);
    const findsLater = !given && isAsyncTable(this.source.table);
    let values: readonly SelectItem[] | undefined =
      given?.map(partsOf) ?? (findsLater ? undefined : pivotValues(distinct.toResult()));
    const { table } = this.source;
    const find = async (options: RunOptions): Promise<void> => {
      values = pivotValues(await distinct.toResultAsync(options));
    };
    const itemOf = ({ value, alias }: Parts): SelectItem => ({ value, alias });
    const query: Query = {
      kind: "pivot",
      input: this.query,
      keys: keys.map(itemOf),
      aggregates: aggregates.map(itemOf),
      columns: [column.value],
      get values() {
        // A file's values are known only once the frame has run.
        if (!values) requireInMemory(table);
        return (values ?? []).map(({ value, alias }) => ({ row: [value], alias }));
      },
    };
    const preparations = [...(this.source.preparations ?? []), ...(findsLater ? [find] : [])];
    return this.derive(query, [...keys, column, ...aggregates], { ...this.source, preparations });
  }
}

/** A frame's rows in groups. The result has the keys, then the aggregates. */
export interface GroupedData<Row, Keys, Wide extends Widening> {
  agg<const Items extends readonly AnyColumn<Names<Row>>[]>(
    ...columns: Items
  ): DataFrame<Flat<Keys & Selected<Row, Items[number]>>, Wide>;
  count(): DataFrame<Flat<Keys & { count: number }>, Wide>;
  /**
   * Gives each aggregate a column for each value. Without `values`, another query finds them first, in ascending order.
   */
  pivot(column: ColumnOf<Row>, values?: readonly Operand[]): PivotedData<Row, Keys, Wide>;
}

/** The result has the keys, then columns that are named after the values. */
export interface PivotedData<Row, Keys, Wide extends Widening> {
  agg(...columns: readonly AnyColumn<Names<Row>>[]): DataFrame<Keys & Record<string, unknown>, Wide>;
  count(): DataFrame<Keys & Record<string, unknown>, Wide>;
}
