// WITH RECURSIVE: a first query, and another that makes each level's rows from those of the level before.

import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { sameType, typeName } from "../../runtime/types.js";
import { coalesce } from "../expressions/build.js";
import { MAX_RECURSION_LEVELS } from "../limits.js";
import type { Definition, Query, SetOperation } from "../parser/syntax.js";
import { tableKey, tableUses } from "../parser/table-uses.js";
import type { LogicalPlan } from "../plans/logical.js";
import { plan } from "../plans/logical.js";
import { nodesOf } from "../plans/traverse.js";
import { newBuffer } from "../subqueries/decorrelate.js";
import { cast } from "../types/cast.js";
import { widerType } from "../types/coercion.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import type { Relation } from "./relations.js";
import { analyzeQuery } from "./relations.js";
import { requireSameWidth } from "./sets.js";
import { analyzeWith, type WithTable } from "./with.js";

/** The set operation that a definition is, inside any parentheses. */
function setOperationOf(query: Query): SetOperation | undefined {
  if (query.kind === "set") return query;
  if (query.kind === "alias") return query.name === undefined ? setOperationOf(query.input) : undefined;
  if (query.kind !== "select" || query.span || query.orderBy || query.limit || query.offset) return undefined;
  return query.from && setOperationOf(query.from);
}

/** Each row of a level must follow from a row of the one before, so the table cannot be aggregated or padded. */
function checkReference(step: LogicalPlan, buffer: number, span: Span | undefined): void {
  const reading = new Set<LogicalPlan>();
  for (const node of nodesOf(step)) {
    const reads = node.children.map((child) => reading.has(child));
    if (reads.includes(true) || (node.kind === "buffered" && node.buffer === buffer)) reading.add(node);
    // The counts that stand right above a union are those of INTERSECT or EXCEPT.
    const isAggregated =
      node.kind === "aggregate" && node.aggregates.length > 0 && reads[0] && node.children[0].kind !== "union";
    const isPadded =
      node.kind === "join" && (node.type === "full" ? reads.includes(true) : node.type === "left" && reads[1]);
    if (!isAggregated && !isPadded) continue;
    const reason =
      "A recursive table cannot be aggregated in its own definition, nor be on the side of an outer join that may be NULL.";
    throw new SinterError("INVALID_RECURSIVE_REFERENCE", reason, { span });
  }
}

/** Undefined if the definition does not read itself. */
export function analyzeRecursive(
  analysis: Analysis,
  table: WithTable,
  definition: Definition,
  context: QueryContext,
): Relation | undefined {
  const { input } = definition;
  const set = setOperationOf(input.kind === "with" ? input.body : input);
  if (context.definitions?.definition !== definition || set?.operator !== "union") return undefined;
  const isIt = ({ name = "" }: { readonly name?: string | undefined }): boolean =>
    tableKey({ name }) === tableKey({ name: definition.name ?? "" });
  const readsIt = (query: Query): boolean => tableUses(query).some((use) => isIt(use.table));
  if (!readsIt(set.inputs[set.inputs.length - 1])) return undefined;
  // The tables of its own WITH are computed once for all levels.
  if (input.kind === "with" && input.definitions.some((own) => isIt(own) || readsIt(own))) return undefined;
  if (!set.all)
    throw new SinterError(
      "UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE",
      "A recursive table takes UNION ALL, and not UNION.",
      set,
    );
  const levels = (inner: QueryContext): Relation => analyzeLevels(analysis, table, definition, set, inner);
  return input.kind === "with" ? analyzeWith(analysis, input, context, levels) : levels(context);
}

function analyzeLevels(
  analysis: Analysis,
  table: WithTable,
  definition: Definition,
  set: SetOperation,
  context: QueryContext,
): Relation {
  const last = set.inputs[set.inputs.length - 1];
  const first: Query = set.inputs.length > 2 ? { ...set, inputs: set.inputs.slice(0, -1) } : set.inputs[0];
  const anchor = analyzeQuery(analysis, { ...definition, input: first }, context);
  // A later level may have a NULL where the first has none.
  const output = anchor.output.map((column) => ({
    ...column,
    attribute: analysis.attribute(column.name, { type: column.attribute.type, nullable: true }),
  }));
  const relation = { plan: anchor.plan, output, merged: [], hidden: [] };
  // A level is taken to spell its texts as the first does.
  for (const [at, { attribute }] of output.entries())
    analysis.definitions.set(attribute.id, anchor.output[at].attribute);
  const buffer = newBuffer(analysis);
  table.previousLevel = { relation, buffer };
  const step = analyzeQuery(analysis, last, context);
  table.previousLevel = undefined;
  requireSameWidth([anchor, step], set.span);
  checkReference(step.plan, buffer, definition.span);

  const site = analysis.context(set.span);
  const columns = output.map(({ name: column, attribute }, at) => {
    const next = step.output[at].attribute;
    const type = widerType(site.mode, attribute.type, next.type);
    if (type && sameType(type, attribute.type))
      return { attribute, inputs: [anchor.output[at].attribute, cast(site, next, type)] };
    const reason = `Column ${quoted(column)} starts as ${typeName(attribute.type)}, and then is ${typeName(next.type)}. Cast it in the first query.`;
    throw new SinterError("INCOMPATIBLE_COLUMN_TYPE", reason, set);
  });
  const maxLevels = definition.maxLevels ?? MAX_RECURSION_LEVELS;
  const levels = plan({ kind: "recursive", buffer, columns, maxLevels, span: definition.span }, anchor.plan, step.plan);
  // The whole has the values of both queries, as a union does.
  const whole = columns.map(({ attribute, inputs }) => {
    const own = analysis.attribute(attribute.name, attribute);
    analysis.definitions.set(own.id, coalesce(inputs));
    return { attribute: own, expression: attribute };
  });
  return {
    ...relation,
    plan: plan({ kind: "project", columns: whole }, levels),
    output: output.map((column, at) => ({ ...column, attribute: whole[at].attribute })),
  };
}
