// What a FROM clause can name: a table, VALUES, range() or a subquery.

import { type ErrorDetails, SinterError } from "../../runtime/errors.js";
import { indexOfName } from "../../runtime/tables/cells.js";
import { BIGINT, type Exact, inZone, isNumeric, typeName, UTC, type Value } from "../../runtime/types.js";
import { addExact, quotientExact, subtractExact } from "../../runtime/values/exact.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { constantValue } from "../expressions/fold.js";
import type { Rewrite } from "../expressions/traverse.js";
import { MAX_DEPTH, tooComplex } from "../limits.js";
import { findDefinition } from "../parser/inspect.js";
import type { Query } from "../parser/syntax.js";
import type { TableReference } from "../parser/table-uses.js";
import type { Leaf, LogicalPlan, Named, OutputColumn } from "../plans/logical.js";
import { oneRow, plan } from "../plans/logical.js";
import { cast } from "../types/cast.js";
import { commonType, widerType } from "../types/coercion.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import { analyzeTableFunction, analyzeUnpivot } from "./generators.js";
import { analyzeJoin } from "./joins.js";
import { pivotAsSelect } from "./pivot.js";
import { Resolver } from "./resolve.js";
import type { HiddenColumn } from "./scope.js";
import { Names, scopeOf } from "./scope.js";
import { analyzeSelect } from "./select.js";
import { analyzeSet } from "./sets.js";
import { analyzeWith, type WithTable } from "./with.js";

export interface RelationColumn extends OutputColumn {
  /** The name of the table that it is known by. */
  readonly qualifier?: string | undefined;
}

/** A plan, with the names by which a query can reach its columns. */
export interface Relation {
  readonly plan: LogicalPlan;
  /** What a star stands for. */
  readonly output: readonly RelationColumn[];
  /** The columns that USING has merged with others. They can still be named through their tables. */
  readonly merged: readonly RelationColumn[];
  readonly hidden: readonly HiddenColumn[];
}

/** A relation's columns, each read through `rewrite`, which gives attributes for attributes. */
export function columnsThrough(
  { output, merged, hidden }: Omit<Relation, "plan">,
  rewrite: Rewrite,
): Omit<Relation, "plan"> {
  const renamed = <Column extends { readonly attribute: Attribute }>(column: Column): Column => ({
    ...column,
    attribute: rewrite(column.attribute) as Attribute,
  });
  return { output: output.map(renamed), merged: merged.map(renamed), hidden: hidden.map(renamed) };
}

function relationOf(leaf: Leaf): Relation {
  const node = plan(leaf);
  const output = node.output.map((attribute) => ({ name: attribute.name, attribute }));
  return { plan: node, output, merged: [], hidden: [] };
}

function analyzeTable(analysis: Analysis, { name: qualifier }: TableReference): Relation {
  const { tables } = analysis.options;
  const {
    name,
    fields,
    rows,
    isFed = false,
  } = tables[
    indexOfName(
      tables.map((table) => table.name),
      qualifier,
    )
  ];
  const columns = fields.map((field) => {
    // The plan may run on other data than the table that its columns were taken from.
    const attribute = analysis.attribute(field.name, { type: inZone(field.type, UTC), nullable: true });
    analysis.fields.set(attribute.id, field);
    return { attribute, field };
  });
  // Of the tables whose sizes are not known, the first is taken to be the one that must stream.
  const streams =
    isFed || (!tables.some((table) => table.isFed) && tables.find((table) => table.rows === undefined)?.name === name);
  return {
    plan: plan({ kind: "scan", table: name, columns, size: streams ? 2 ** 50 : (rows ?? 2 ** 20), isFed }),
    merged: [],
    output: columns.flatMap(({ attribute, field }) => (field.path ? [] : { name: field.name, qualifier, attribute })),
    hidden: columns.flatMap(({ attribute, field: { path } }) => (path ? { path, qualifier, attribute } : [])),
  };
}

const constantResolver = (analysis: Analysis): Resolver => new Resolver(analysis, scopeOf(new Names()));

function cellValue(cell: Expression, where: ErrorDetails): Value {
  try {
    const value = constantValue(cell);
    if (value !== undefined) return value;
  } catch (cause) {
    if (!(cause instanceof SinterError)) throw cause;
    throw new SinterError("INVALID_INLINE_TABLE", cause.reason, { ...where, cause });
  }
  throw new SinterError("INVALID_INLINE_TABLE", "VALUES can hold only constants.", where);
}

function analyzeValues(analysis: Analysis, { rows, span }: Query & { readonly kind: "values" }): Relation {
  const invalid = (message: string): SinterError => new SinterError("INVALID_INLINE_TABLE", message, { span });
  if (rows.some((row) => row.length !== rows[0].length)) throw invalid("The rows of VALUES have different lengths.");
  const resolver = constantResolver(analysis);
  const values: Value[][] = rows.map(() => []);
  const attributes = rows[0].map((_, at): Attribute => {
    const cells = rows.map((row) => resolver.value(row[at]));
    // In either mode, an integer and a float meet as a float here.
    const type = commonType(
      "legacy",
      cells.map((cell) => cell.type),
      widerType,
    );
    if (!type)
      throw invalid(
        `Column ${at + 1} of VALUES mixes ${[...new Set(cells.map((cell) => typeName(cell.type)))].join(" and ")}.`,
      );
    for (const [row, cell] of cells.entries()) {
      const where = analysis.context(rows[row][at].span);
      values[row].push(cellValue(cast(where, cell, type), where));
    }
    return analysis.attribute(`col${at + 1}`, { type, nullable: values.some((row) => row[at] === null) });
  });
  return relationOf({ kind: "values", attributes, rows: values });
}

function analyzeRange(analysis: Analysis, { args, span }: Query & { readonly kind: "range" }): Relation {
  if (args.length < 1 || args.length > 4)
    throw new SinterError("WRONG_NUM_ARGS", "Write range(end) or range(start, end[, step]).", { span });
  const numbers = args.map(constantResolver(analysis).value).map((arg) => {
    const value =
      isNumeric(arg.type) || arg.type.kind === "string"
        ? constantValue(cast(analysis.context(span, "ansi"), arg, BIGINT))
        : null;
    if (value === null || value === undefined)
      throw new SinterError("UNEXPECTED_INPUT_TYPE", "range takes constant integers.", { span });
    return value as Exact;
  });
  const [start, end, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  if (step === 0) throw new SinterError("FAILED_FUNCTION_CALL", "The step of range cannot be 0.", { span });
  const count = Math.max(
    Number(quotientExact(addExact(subtractExact(end, start), subtractExact(step, step > 0 ? 1 : -1)), step)),
    0,
  );
  return relationOf({
    kind: "range",
    attribute: analysis.attribute("id", { type: BIGINT, nullable: false }),
    start,
    step,
    count,
  });
}

/** A column that is selected twice is one attribute. Under two names it must be two, so that either can be left out. */
function withOwnAttributes(analysis: Analysis, input: Relation): Relation {
  const seen = new Set<number>();
  const copies: Named[] = [];
  const output = input.output.map((column) => {
    const { attribute: source } = column;
    if (!seen.has(source.id)) {
      seen.add(source.id);
      return column;
    }
    const attribute = analysis.attribute(source.name, source);
    analysis.definitions.set(attribute.id, source);
    copies.push({ attribute, expression: source });
    return { ...column, attribute };
  });
  return copies.length > 0 ? { ...input, plan: plan({ kind: "project", columns: copies }, input.plan), output } : input;
}

function rename(
  analysis: Analysis,
  given: Relation,
  { name, columns, span }: Query & { readonly kind: "alias" },
): Relation {
  const input = columns ? withOwnAttributes(analysis, given) : given;
  if (columns && columns.length !== input.output.length) {
    const code = input.plan.kind === "values" ? "INVALID_INLINE_TABLE" : "ASSIGNMENT_ARITY_MISMATCH";
    throw new SinterError(code, `${columns.length} names are given for ${input.output.length} columns.`, { span });
  }
  return {
    plan: input.plan,
    output: input.output.map(({ name: own, attribute }, at) => ({
      name: columns?.[at] ?? own,
      qualifier: name,
      attribute,
    })),
    merged: [],
    hidden: columns ? [] : input.hidden.map((column) => ({ ...column, qualifier: name })),
  };
}

export function analyzeQuery(analysis: Analysis, query: Query | undefined, outer: QueryContext): Relation {
  if (!query) return { plan: oneRow(), output: [], merged: [], hidden: [] };
  if (outer.depth > MAX_DEPTH)
    throw tooComplex(`The query reads through more than ${MAX_DEPTH} subqueries, aliases and joins.`, query.span);
  const context = { ...outer, depth: outer.depth + 1 };
  switch (query.kind) {
    case "select":
      return analyzeSelect(analysis, query, analyzeQuery(analysis, query.from, context), context);
    case "pivot": {
      const input = analyzeQuery(analysis, query.input, context);
      const pivoted = analyzeSelect(analysis, pivotAsSelect(analysis, query, input, context), input, context);
      const qualifier = input.output[0]?.qualifier;
      return { ...pivoted, output: pivoted.output.map((column) => ({ ...column, qualifier })) };
    }
    case "unpivot":
      return analyzeUnpivot(analysis, query, analyzeQuery(analysis, query.input, context), context);
    case "join":
      return analyzeJoin(analysis, query, context);
    case "set":
      return analyzeSet(analysis, query, context);
    case "function":
      return analyzeTableFunction(analysis, query.call, context);
    case "values":
      return analyzeValues(analysis, query);
    case "range":
      return analyzeRange(analysis, query);
    case "alias": {
      const { input, columns } = query;
      if (input.kind === "function")
        return rename(analysis, analyzeTableFunction(analysis, input.call, context, columns), query);
      return rename(analysis, analyzeQuery(analysis, input, context), query);
    }
    case "with":
      return analyzeWith(analysis, query, context);
    case "table": {
      const found = findDefinition(context.definitions, query);
      if (!found) return analyzeTable(analysis, query);
      return (context.tables.get(found.definition) as WithTable).read(context.depth, query.span);
    }
  }
}
