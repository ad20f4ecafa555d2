// What a FROM clause can name: a table, VALUES, range() or a subquery.

import { type ErrorDetails, quoted, SinterError } from "../../runtime/errors.js";
import { BIGINT, type Exact, inZone, isNumeric, typeName, UTC, type Value } from "../../runtime/types.js";
import { addExact, quotientExact, subtractExact } from "../../runtime/values/exact.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { constantValue } from "../expressions/fold.js";
import { MAX_DEPTH, tooComplex } from "../limits.js";
import { type Definitions, findDefinition, withDefinitions } from "../parser/inspect.js";
import type { Query } from "../parser/syntax.js";
import type { Leaf, LogicalPlan, OutputColumn } from "../plans/logical.js";
import { plan } from "../plans/logical.js";
import { cast } from "../types/cast.js";
import { commonType, widerType } from "../types/coercion.js";
import type { Analysis, TableSchema } from "./analysis.js";
import { pivotAsSelect } from "./pivot.js";
import { Resolver } from "./resolve.js";
import { type Hidden, Names, scopeOf } from "./scope.js";
import { analyzeSelect } from "./select.js";

/** A plan whose output columns can be named through `qualifier`. */
export interface Relation {
  readonly plan: LogicalPlan;
  /** What a star stands for. */
  readonly output: readonly OutputColumn[];
  readonly qualifier?: string | undefined;
  readonly hidden: Hidden["columns"];
}

function relationOf(leaf: Leaf): Relation {
  const node = plan(leaf);
  return { plan: node, output: node.output.map((attribute) => ({ name: attribute.name, attribute })), hidden: [] };
}

function analyzeTable(analysis: Analysis, name: string): Relation {
  const { fields } = analysis.options.tables.find((table) => table.name === name) as TableSchema;
  const columns = fields.map((field) => {
    // The plan may run on other data than the table that its columns were taken from.
    const attribute = analysis.attribute(field.name, { type: inZone(field.type, UTC), nullable: true });
    analysis.fields.set(attribute.id, field);
    return { attribute, field };
  });
  return {
    plan: plan({ kind: "scan", table: name, columns }),
    qualifier: name,
    output: columns.flatMap(({ attribute, field }) => (field.path ? [] : { name: field.name, attribute })),
    hidden: columns.flatMap(({ attribute, field: { path } }) => (path ? { path, attribute } : [])),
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

function rename(input: Relation, { name, columns, span }: Query & { readonly kind: "alias" }): Relation {
  if (columns && columns.length !== input.output.length) {
    const code = input.plan.kind === "values" ? "INVALID_INLINE_TABLE" : "ASSIGNMENT_ARITY_MISMATCH";
    throw new SinterError(code, `${columns.length} names are given for ${input.output.length} columns.`, { span });
  }
  return {
    ...input,
    qualifier: name,
    hidden: columns ? [] : input.hidden,
    output: input.output.map(({ name: own, attribute }, at) => ({ name: columns?.[at] ?? own, attribute })),
  };
}

export function analyzeQuery(
  analysis: Analysis,
  query: Query | undefined,
  definitions: Definitions | undefined,
  depth: number,
): Relation {
  if (!query) return relationOf({ kind: "values", attributes: [], rows: [[]] });
  if (depth > MAX_DEPTH)
    throw tooComplex(`The query reads through more than ${MAX_DEPTH} subqueries and aliases.`, query.span);
  switch (query.kind) {
    case "select":
      return analyzeSelect(analysis, query, analyzeQuery(analysis, query.from, definitions, depth + 1));
    case "pivot": {
      const input = analyzeQuery(analysis, query.input, definitions, depth + 1);
      return { ...analyzeSelect(analysis, pivotAsSelect(analysis, query, input), input), qualifier: input.qualifier };
    }
    case "values":
      return analyzeValues(analysis, query);
    case "range":
      return analyzeRange(analysis, query);
    case "alias":
      return rename(analyzeQuery(analysis, query.input, definitions, depth + 1), query);
    case "with": {
      const names = query.definitions.map(({ name }) => name?.toLowerCase());
      const twice = query.definitions.find((_, at) => names.indexOf(names[at]) < at);
      if (twice)
        throw new SinterError("DUPLICATED_CTE_NAMES", `WITH defines ${quoted(twice.name ?? "")} twice.`, twice);
      return analyzeQuery(analysis, query.body, withDefinitions(query, definitions), depth + 1);
    }
    case "table": {
      const found = findDefinition(definitions, query);
      if (found) return analyzeQuery(analysis, found.definition, found.outer, depth + 1);
      return analyzeTable(analysis, query.name);
    }
  }
}
