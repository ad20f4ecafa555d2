// Plans as `explain` shows them: a line for each operator. A logical plan starts at its root.

import { printable } from "../../runtime/errors.js";
import type { SortKey } from "../../runtime/sort/order.js";
import { typeName } from "../../runtime/types.js";
import { and } from "../expressions/build.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { printExpression, printFrame, printOrdering } from "../expressions/print.js";
import type { Leaf, LogicalPlan, MergedSets, Named, Operator, SortExpression } from "./logical.js";
import { plan } from "./logical.js";
import type { BreakerPlan, PhysicalPlan, SourcePlan, StagePlan, StepPlan } from "./physical.js";
import { nodesOf } from "./traverse.js";

const list = (expressions: readonly Expression[]): string => `[${expressions.map(printExpression).join(", ")}]`;
const named = (columns: readonly Named[]): string =>
  `[${columns.map(({ attribute, expression }) => `${printExpression(expression)} AS ${printExpression(attribute)}`).join(", ")}]`;
const sortExpression = (key: SortExpression): string => `${printExpression(key.expression)} ${printOrdering(key)}`;
const sortKeys = (keys: readonly SortKey[]): string =>
  `[${keys.map((key) => `#${key.column} ${printOrdering(key)}`).join(", ")}]`;
const positions = (columns: readonly number[]): string => `[${columns.map((column) => `#${column}`).join(", ")}]`;
const where = (filter: readonly Expression[]): string =>
  filter.length > 0 ? ` where ${printExpression(and(filter))}` : "";
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

const printLimit = ({ limit, offset }: { readonly limit: number; readonly offset: number }): string =>
  `Limit ${limit === Infinity ? "all" : limit}${offset > 0 ? ` offset ${offset}` : ""}`;

const printSets = (sets: MergedSets | undefined): string => (sets ? `, merged into ${sets.merged.length} sets` : "");

const typed = (attribute: Attribute, number: number): string =>
  `${attribute.name}#${number} ${typeName(attribute.type)}`;

/** `numberOf` gives a column's id or its position. */
function printLeaf(leaf: Leaf, numberOf: (attribute: Attribute, at: number) => number): string {
  const columns = plan(leaf)
    .output.map((attribute, at) => typed(attribute, numberOf(attribute, at)))
    .join(", ");
  if (leaf.kind === "scan") return `Scan ${leaf.table} [${columns}]`;
  if (leaf.kind === "values") return `Values ${leaf.rows.length} rows [${columns}]`;
  return `Range ${leaf.count} rows from ${leaf.start} by ${leaf.step} [${columns}]`;
}

function printOperator(operator: Operator): string[] {
  switch (operator.kind) {
    case "scan":
    case "values":
    case "range":
      return [printLeaf(operator, ({ id }) => id)];
    case "result": {
      const columns = operator.columns.map(
        ({ name, attribute }) => `${name}: #${attribute.id} ${typeName(attribute.type)}`,
      );
      return [`Output [${columns.join(", ")}]`];
    }
    case "filter":
      return [`Filter ${printExpression(operator.condition)}`];
    case "project":
      return operator.columns.length > 0 ? [`Project ${named(operator.columns)}`] : [];
    case "expand":
      return [`Expand ${list(operator.attributes)}`, ...indented(operator.rows.map(list))];
    case "aggregate":
      return [
        `Aggregate by ${named(operator.keys)}${printSets(operator.sets)}`,
        ...indented(operator.aggregates.map((aggregate) => named([aggregate]).slice(1, -1))),
      ];
    case "window":
      return [`Window ${named(operator.columns)}`];
    case "sort":
      return [`Sort [${operator.keys.map(sortExpression).join(", ")}]`];
    case "limit":
      return [printLimit(operator)];
    case "topRows":
      return [`TopRows ${operator.limit} of each ${list(operator.partitionBy)} by ${sortExpression(operator.key)}`];
  }
}

export const printLogical = (root: LogicalPlan): string[] =>
  nodesOf(root).reverse().flatMap(printOperator).map(printable);

/** The buffer's layout: each slot with the rows that it sees and the aggregates that use it. */
function printStage({ slots, uses }: StagePlan): string[] {
  const users = slots.map((): string[] => []);
  for (const use of uses) for (const index of new Set(use.slots)) users[index].push(use.declaration.name);
  return slots.map(({ slot, use }, index) => {
    const { inputs, guard } = uses[use];
    return `slot ${index}: ${slot.name} ${typeName(slot.type)} of ${list(inputs)}${where(guard)}, for ${users[index].join(", ")}`;
  });
}

/** The step's own line, then its details. */
export function printStep(step: StepPlan | BreakerPlan): string[] {
  switch (step.kind) {
    case "project":
      return step.projections.map(
        ({ outputs, filter }, at) => `${at === 0 ? "Project" : "  and"} ${list(outputs)}${where(filter)}`,
      );
    case "aggregate": {
      const narrow = step.narrow ? [`until a NULL comes, ${step.narrow.stage.slots.length} slots stand for these`] : [];
      const distincts = step.distincts.flatMap(({ inputs, filter, replay }) => [
        `distinct ${list(inputs)}${where(filter)}`,
        ...indented(printStage(replay)),
      ]);
      return [
        `${step.keys.length > 0 ? `Aggregate by ${list(step.keys)}` : "Aggregate"}${where(step.filter)}${printSets(step.sets)}`,
        ...indented([...printStage(step.main), ...narrow, ...distincts]),
      ];
    }
    case "window": {
      const parts = step.parts.flatMap((part) =>
        "stage" in part
          ? [printFrame(part.frame), ...indented(printStage(part.stage))]
          : `${part.function.name} ${positions(part.inputs)}`,
      );
      return [`Window of each ${positions(step.partitionColumns)} by ${sortKeys(step.order)}`, ...indented(parts)];
    }
    case "partitionTotals":
      return [`Totals of each ${positions(step.partitionColumns)}`, ...indented(printStage(step.stage))];
    case "sort":
      return [`Sort ${sortKeys(step.keys)}`];
    case "limit":
      return [printLimit(step)];
    case "topRows":
      return [`TopRows ${step.limit} of each ${positions(step.partitionColumns)} by ${sortKeys([step.key])}`];
  }
}

export const printSource = (source: SourcePlan): string =>
  source.kind === "drain" ? `Output of pipeline ${source.pipeline + 1}` : printLeaf(source, (_, at) => at);

/** The pipelines in the order in which they run, each from its source to its end. */
export const printPhysical = ({ pipelines }: PhysicalPlan): string[] =>
  pipelines
    .flatMap(({ source, steps, breaker }, id) => [
      `Pipeline ${id + 1}`,
      ...indented([printSource(source), ...[...steps, ...(breaker ? [breaker] : [])].flatMap(printStep)]),
    ])
    .map(printable);
