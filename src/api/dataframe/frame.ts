import { cubeSets, rollupSets } from "../../catalyst/parser/grouping.js";
import type { GroupBy, Query, Select, SelectItem, Syntax } from "../../catalyst/parser/syntax.js";
import type { Result, ResultField } from "../../runtime/results/result.js";
import type { Table } from "../../runtime/tables/table.js";
import type { ExplainOptions } from "../explain.js";
import { OpenQuery } from "../open-query.js";
import { Plan } from "../plan.js";
import type { RunOptions } from "../run-options.js";
import { withRequest } from "../sql.js";
import { invalidArgument, requireString } from "./arguments.js";
import { filtered, guardAll, openAt, openForFilter, readsJoin } from "./clauses.js";
import { aggregatesOf, apply, Column, col, expr, namedPartsOf, type Parts, partsOf, sortItemOf } from "./column.js";
import { type Definition, parsedOf, tablesOf } from "./definition.js";
import { dropping, type Edit, renaming, replacing } from "./edits.js";
import { joined } from "./join.js";
import type { Joined, JoinedAliases, JoinType } from "./join-types.js";
import { MAX_PIVOT_VALUES, pivotValues } from "./pivot-values.js";
import { type SetKind, setOf, unionByName } from "./sets.js";
import { afterDrop, afterSelect, aliased, columnOf, derived, isShown, resolver, type Side } from "./sides.js";
import { isAsync, isBlank, isReadOnce, requireInMemory } from "./source.js";
import type {
  AnyColumn,
  ColumnOf,
  Filled,
  Flat,
  Merged,
  NameOfText,
  Operand,
  OrNull,
  Qualify,
  Renamed,
  Resolve,
  Selected,
  Stacked,
  StarOf,
  Widened,
  Widening,
} from "./types.js";

type Names<Row> = keyof Row & string;
type Conditions<Reads extends string> = AnyColumn<Reads> | readonly AnyColumn<Reads>[];
type ColumnOfText<Row, Text> = Text extends string
  ? Text extends Names<Row> | "*"
    ? Text
    : Column<unknown, NameOfText<Text>>
  : never;

const countOfRows = (): Column<number, "count"> => apply("count", [col("*")]).alias("count");

const itemOf = ({ value, alias }: Parts): SelectItem => ({ value, alias });

async function* resultOf(frame: { toResultAsync(): Promise<unknown> }): AsyncGenerator<unknown> {
  yield await frame.toResultAsync();
}

function requireSome<Item>(items: readonly Item[], method: string): readonly Item[] {
  if (items.length > 0) return items;
  throw invalidArgument(`${method} needs at least one column.`);
}

/**
 * A query over tables. Each method gives a new frame, and nothing is analysed or run until rows, a schema or a plan
 * are asked for. `Wide` holds the options that change the types of results, and `Aliased` the names such as "a.k".
 */
export class DataFrame<Row extends object = Record<string, unknown>, Wide extends Widening = false, Aliased = unknown> {
  private readonly definition: Definition;
  private compiled: Plan | undefined;

  /** @internal */
  constructor(definition: Definition) {
    this.definition = definition;
    // To a query, a frame of a file is a stream of one result.
    if (definition.sources.some(isAsync)) Object.assign(this, { [Symbol.asyncIterator]: () => resultOf(this) });
  }

  get schema(): readonly ResultField[] {
    return this.plan().schema;
  }

  /** Renames all the columns, in order. */
  toDF<const Given extends readonly string[]>(...names: Given): DataFrame<Flat<Renamed<Row, Given>>, Wide> {
    const columns = names.map((name) => requireString(name, "A column's name"));
    return this.derive({ kind: "alias", input: this.definition.query, name: undefined, columns }, []);
  }

  /** Names the frame, so that "a.k" is the column `k` of the frame `a`, also after a join. */
  alias<Alias extends string>(name: Alias): DataFrame<Row, Wide, Qualify<Row, Alias>> {
    const { query, sides } = this.definition;
    return this.derive(query, [], aliased(sides, requireString(name, "An alias")));
  }

  /** This frame's column, as opposed to one of the same name in a frame that it is joined with. A join may make it NULL. */
  col<Name extends Names<Row>>(name: Name): Column<Row[Name] | null, Name> {
    return new Column({ value: columnOf(this.definition.sides, name), aggregates: [] });
  }

  select<const Items extends readonly (ColumnOf<Row & Aliased> | "*" | StarOf<Aliased>)[]>(
    ...columns: Items
  ): DataFrame<Selected<Row, Items[number], Aliased>, Wide, Aliased> {
    return this.project(requireSome(columns, "select").map(namedPartsOf));
  }

  /** As `select`, of expressions in SQL. */
  selectExpr<const Texts extends readonly string[]>(
    ...texts: Texts
  ): DataFrame<Selected<Row, ColumnOfText<Row & Aliased, Texts[number]>, Aliased>, Wide, Aliased> {
    return this.project(requireSome(texts, "selectExpr").map((text) => expr(text).parts));
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn<Name extends string, Value>(
    name: Name,
    column: Column<Value, string, Names<Row & Aliased>>,
  ): DataFrame<Flat<Omit<Row, Name> & Record<Name, Resolve<Value, Row & Aliased>>>, Wide, Aliased> {
    const added = { ...partsOf(column), alias: requireString(name, "A column's name") };
    return this.edited(replacing(name), added);
  }

  /** Does nothing if there is no such column. */
  withColumnRenamed<Old extends Names<Row>, New extends string>(
    old: Old,
    name: New,
  ): DataFrame<Flat<Omit<Row, Old> & Record<New, Row[Old]>>, Wide, Aliased> {
    return this.edited(renaming(requireString(old, "A column's name"), requireString(name, "A column's name")));
  }

  /** Leaves out the columns of these names, where there are any. */
  drop<Dropped extends Names<Row>>(...names: readonly Dropped[]): DataFrame<Flat<Omit<Row, Dropped>>, Wide, Aliased>;
  /** A Column, such as `b.col("k")`, leaves out one of the columns that share a name after a join. */
  drop<Dropped extends Names<Row> = never>(
    ...columns: readonly (Dropped | AnyColumn<Names<Row & Aliased>>)[]
  ): DataFrame<Flat<Omit<Row, Dropped>>, Wide, Aliased>;
  drop(...columns: readonly unknown[]): unknown {
    const { query, sides } = this.definition;
    const names = columns
      .filter((one) => !(one instanceof Column))
      .map((name) => requireString(name, "A column's name"));
    const given = columns.filter((one) => one instanceof Column).map(partsOf);
    if (given.some(({ value }) => value.kind !== "name")) throw invalidArgument("drop takes columns, not expressions.");
    const select = openAt(query, "items");
    const shown = given.filter(({ value }) => isShown(sides, value));
    const except = shown.map(this.resolverIn(select)).map(({ value }) => value);
    const items = [{ value: { kind: "star", except } }] as const;
    return this.derive({ ...select, items, edit: dropping(names) }, [], afterDrop(sides, shown));
  }

  /** Keeps the rows for which a column, or an expression in SQL, is true. */
  filter(condition: AnyColumn<Names<Row & Aliased>> | string): DataFrame<Row, Wide, Aliased> {
    const parts = partsOf(typeof condition === "string" ? expr(condition) : condition);
    const select = openForFilter(this.definition.query);
    return this.derive(filtered(select, this.resolverIn(select)(parts).value), [parts]);
  }

  /** Another name for `filter`. */
  where(condition: AnyColumn<Names<Row & Aliased>> | string): DataFrame<Row, Wide, Aliased> {
    return this.filter(condition);
  }

  groupBy<const Keys extends readonly ColumnOf<Row & Aliased>[]>(
    ...keys: Keys
  ): GroupedData<Row, Selected<Row, Keys[number], Aliased>, Wide, Aliased> {
    return this.grouped(keys);
  }

  /** Groups by every prefix of the keys. */
  rollup<const Keys extends readonly ColumnOf<Row & Aliased>[]>(
    ...keys: Keys
  ): GroupedData<Row, OrNull<Selected<Row, Keys[number], Aliased>>, Wide, Aliased> {
    return this.grouped(keys, rollupSets);
  }

  /** Groups by every subset of the keys. */
  cube<const Keys extends readonly ColumnOf<Row & Aliased>[]>(
    ...keys: Keys
  ): GroupedData<Row, OrNull<Selected<Row, Keys[number], Aliased>>, Wide, Aliased> {
    return this.grouped(keys, cubeSets);
  }

  /** Aggregates all rows into one. */
  agg<const Items extends readonly AnyColumn<Names<Row & Aliased>>[]>(
    ...columns: Items
  ): DataFrame<Selected<Row, Items[number], Aliased>, Wide, Aliased> {
    return this.grouped([]).agg(...columns) as never;
  }

  distinct(): DataFrame<Row, Wide, Aliased> {
    return this.derive({ ...openAt(this.definition.query, "distinct"), distinct: true }, []);
  }

  orderBy(...keys: readonly ColumnOf<Row & Aliased>[]): DataFrame<Row, Wide, Aliased> {
    const select = openAt(this.definition.query, "orderBy");
    const given = requireSome(keys, "orderBy").map(namedPartsOf).map(this.resolverIn(select));
    const parts = guardAll(given, ({ value }) => value);
    return this.derive({ ...select, orderBy: parts.map(sortItemOf) }, parts);
  }

  limit(count: number): DataFrame<Row, Wide, Aliased> {
    return this.derive({ ...openAt(this.definition.query, "limit"), limit: partsOf(count).value }, []);
  }

  /**
   * Joins on a condition, or on the columns of these names, which then come first and once. Without `on`, each row
   * meets every row.
   */
  join<
    Other extends object,
    OtherAliased,
    Key extends Names<Row> & Names<Other> = never,
    How extends JoinType = "inner",
  >(
    other: DataFrame<Other, Widening, OtherAliased>,
    on?: Key | readonly Key[] | Conditions<NoInfer<Names<Row & Aliased> | Names<Other & OtherAliased>>> | null,
    how?: How,
  ): DataFrame<Flat<Joined<Row, Other, Key, How>>, Wide, JoinedAliases<Aliased, OtherAliased, How>> {
    return new DataFrame(joined(this.definition, DataFrame.definitionOf(other), on, how));
  }

  crossJoin<Other extends object, OtherAliased>(
    other: DataFrame<Other, Widening, OtherAliased>,
  ): DataFrame<Flat<Joined<Row, Other, never, "cross">>, Wide, JoinedAliases<Aliased, OtherAliased, "cross">> {
    return new DataFrame(joined(this.definition, DataFrame.definitionOf(other), null, "cross"));
  }

  /** The rows of both, duplicates included. Columns are matched by position. */
  union<Other extends object, OtherAliased>(
    other: DataFrame<Other, Widening, OtherAliased>,
  ): DataFrame<Flat<Stacked<Row, Other>>, Wide> {
    return this.set(other, { operator: "union", all: true });
  }

  /** As `union`, but columns are matched by name. With `allowMissingColumns`, one that a side lacks is NULL there. */
  unionByName<Other extends object, OtherAliased, Allows extends boolean = false>(
    other: DataFrame<Other, Widening, OtherAliased>,
    options?: { readonly allowMissingColumns?: Allows | undefined },
  ): DataFrame<Flat<true extends Allows ? Filled<Row, Other> : Merged<Row, Other>>, Wide> {
    return this.set(other, unionByName(options));
  }

  /** The distinct rows that both have. */
  intersect<Other extends object, OtherAliased>(other: DataFrame<Other, Widening, OtherAliased>): DataFrame<Row, Wide> {
    return this.set(other, { operator: "intersect", all: false });
  }

  /** Each row as often as the side that has it least. */
  intersectAll<Other extends object, OtherAliased>(
    other: DataFrame<Other, Widening, OtherAliased>,
  ): DataFrame<Row, Wide> {
    return this.set(other, { operator: "intersect", all: true });
  }

  /** The distinct rows that the other lacks. */
  except<Other extends object, OtherAliased>(other: DataFrame<Other, Widening, OtherAliased>): DataFrame<Row, Wide> {
    return this.set(other, { operator: "except", all: false });
  }

  /** Each row of the other takes away one that equals it. */
  exceptAll<Other extends object, OtherAliased>(other: DataFrame<Other, Widening, OtherAliased>): DataFrame<Row, Wide> {
    return this.set(other, { operator: "except", all: true });
  }

  /** Runs the query. The result can be read as columns or text, or be the table of a query in SQL. */
  toResult(): Result<Widened<Row, Wide>> {
    const { sources } = this.definition;
    requireInMemory(sources);
    return this.plan().run(tablesOf(sources).tables as Record<string, Table>) as Result<Widened<Row, Wide>>;
  }

  /** As `toResult`, but also for a file or a stream. */
  async toResultAsync(options: RunOptions = {}): Promise<Result<Widened<Row, Wide>>> {
    const { sources, preparations } = this.definition;
    type Rows = Promise<Result<Widened<Row, Wide>>>;
    if (!sources.some(isAsync)) return this.plan().runAsync(tablesOf(sources).tables, options) as Rows;
    for (const prepare of preparations) await prepare(options);
    return new OpenQuery(parsedOf(this.definition), { ...options, ...tablesOf(sources) }).result() as Rows;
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

  private static definitionOf(other: unknown): Definition {
    if (other instanceof DataFrame) return other.definition;
    throw invalidArgument("The other side must be a DataFrame. Make one with createDataFrame.");
  }

  private plan(): Plan {
    if (this.compiled) return this.compiled;
    const { sources } = this.definition;
    requireInMemory(sources.filter(({ schema }) => schema === undefined));
    const plan = withRequest(parsedOf(this.definition), tablesOf(sources), (request) => new Plan(request));
    // An empty array may yet get rows, and with them columns.
    if (!sources.some(isBlank)) this.compiled = plan;
    return plan;
  }

  private resolverIn(select: Select): (parts: Parts) => Parts {
    return resolver(this.definition.sides, readsJoin(select));
  }

  private derive<Next extends object, NextAliased>(
    query: Query,
    used: readonly Parts[],
    sides: readonly Side[] = this.definition.sides,
    preparations = this.definition.preparations,
  ): DataFrame<Next, Wide, NextAliased> {
    const { sources, settings: known } = this.definition;
    const settings = { ...known, aggregates: aggregatesOf([known, ...used]) };
    return new DataFrame({ query, sources, preparations, sides: derived(sides), settings });
  }

  private set<Next extends object>(other: unknown, kind: SetKind): DataFrame<Next, Wide> {
    return new DataFrame(setOf(this.definition, DataFrame.definitionOf(other), kind));
  }

  private edited<Next extends object>(edit: Edit, ...added: readonly Parts[]): DataFrame<Next, Wide, Aliased> {
    const { query, sides } = this.project([col("*").parts, ...added]).definition;
    return this.derive({ ...(query as Select), edit }, added, sides);
  }

  private project<Next extends object>(
    columns: readonly Parts[],
    groupBy?: (keys: readonly Syntax[]) => GroupBy,
  ): DataFrame<Next, Wide, Aliased> {
    if (columns.some(({ ordering }) => ordering)) throw invalidArgument("asc and desc belong in orderBy.");
    const { query, sides } = this.definition;
    const select = openAt(query, "items");
    const items = columns.map(this.resolverIn(select)).map(itemOf);
    const next = { ...select, items, groupBy: groupBy?.(items.map(({ value }) => value)) };
    return this.derive(next, columns, afterSelect(sides, columns));
  }

  private grouped<Keys extends object>(
    given: readonly unknown[],
    setsOf?: typeof cubeSets,
  ): GroupedData<Row, Keys, Wide, Aliased> {
    const parts = given.map(namedPartsOf);
    const groupBy = (items: readonly Syntax[]): GroupBy => {
      const keys = items.slice(0, parts.length);
      return setsOf ? { keys, sets: setsOf(keys.map((_, at) => [at])) } : { keys: guardAll(keys, (key) => key) };
    };
    const agg = (...columns: readonly unknown[]): never =>
      this.project([...parts, ...requireSome(columns, "agg").map(namedPartsOf)], groupBy) as never;
    const pivot = (column: unknown, values?: readonly unknown[]): PivotedData<Row & Aliased, Keys, Wide> => {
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
    const { query: input, sources, sides, preparations } = this.definition;
    if (!given && sources.some(isReadOnce))
      throw invalidArgument("A stream can be read only once, so pivot needs a list of its values.");
    const distinct = this.project<{ value: unknown }>([{ ...column, alias: "value" }])
      .distinct()
      .orderBy("value")
      .limit(MAX_PIVOT_VALUES + 1);
    const findsLater = !given && sources.some(isAsync);
    let values: readonly SelectItem[] | undefined =
      given?.map(partsOf) ?? (findsLater ? undefined : pivotValues(distinct.toResult()));
    const find = async (options: RunOptions): Promise<void> => {
      values = pivotValues(await distinct.toResultAsync(options));
    };
    const resolve = resolver(sides, input.kind === "join");
    const query: Query = {
      kind: "pivot",
      input,
      keys: keys.map(resolve).map(itemOf),
      aggregates: aggregates.map(resolve).map(itemOf),
      columns: [resolve(column).value],
      get values() {
        // A file's values are known only once the frame has run.
        if (!values) requireInMemory(sources);
        return (values ?? []).map(({ value, alias }) => ({ row: [value], alias }));
      },
    };
    const used = [...keys, column, ...aggregates];
    return this.derive(query, used, afterSelect(sides, keys), findsLater ? [...preparations, find] : preparations);
  }
}

/** A frame's rows in groups. The result has the keys, then the aggregates. */
export interface GroupedData<Row, Keys, Wide extends Widening, Aliased = unknown> {
  agg<const Items extends readonly AnyColumn<Names<Row & Aliased>>[]>(
    ...columns: Items
  ): DataFrame<Flat<Keys & Selected<Row, Items[number], Aliased>>, Wide, Aliased>;
  count(): DataFrame<Flat<Keys & { count: number }>, Wide, Aliased>;
  /**
   * Gives each aggregate a column for each value. Without `values`, another query finds them first, in ascending order.
   */
  pivot(column: ColumnOf<Row & Aliased>, values?: readonly Operand[]): PivotedData<Row & Aliased, Keys, Wide>;
}

/** The result has the keys, then columns that are named after the values. */
export interface PivotedData<Row, Keys, Wide extends Widening> {
  agg(...columns: readonly AnyColumn<Names<Row>>[]): DataFrame<Keys & Record<string, unknown>, Wide>;
  count(): DataFrame<Keys & Record<string, unknown>, Wide>;
}
