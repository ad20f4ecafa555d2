// Plans as `explain` shows them: a line for each operator. A logical plan starts at its root.

import { printable } from "../../runtime/errors.js";
import type { SortKey } from "../../runtime/sort/order.js";
import { typeName } from "../../runtime/types.js";
import { and, isLiteral } from "../expressions/build.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { printExpression, printFrame, printOrdering } from "../expressions/print.js";
import type { JoinOperator, Renamed } from "./joins.js";
import type { LogicalPlan, MergedSets, Named, Operator, OperatorOf, SortExpression, UnionColumn } from "./logical.js";
import { attributesOf, plan } from "./logical.js";
import type { BreakerPlan, PhysicalPlan, PipelinePlan, ScanPlan, SourcePlan, StagePlan, StepPlan } from "./physical.js";
import { nestedIn } from "./physical.js";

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
function printLeaf(
  leaf: ScanPlan | OperatorOf<"values" | "range">,
  numberOf: (attribute: Attribute, at: number) => number,
): string {
  const attributes = leaf.kind === "scan" ? attributesOf(leaf.columns) : plan(leaf).output;
  const columns = attributes.map((attribute, at) => typed(attribute, numberOf(attribute, at))).join(", ");
  if (leaf.kind === "scan") return `Scan ${leaf.table} [${columns}]`;
  if (leaf.kind === "values") return `Values ${leaf.rows.length} rows [${columns}]`;
  return `Range ${leaf.count} rows from ${leaf.start} by ${leaf.step} [${columns}]`;
}

const renamed = (columns: readonly Renamed[]): string =>
  named(columns.map(({ attribute, source }) => ({ attribute, expression: source })));

/** Sizes beyond any table's stand for one that is not known. */
export const printEstimate = (rows: number): string => (rows < 2 ** 36 ? String(Math.round(rows)) : "many");

const about = (rows: number | undefined): string => (rows === undefined ? "" : `, about ${printEstimate(rows)} rows`);

function printJoin({ type, condition, nearest, build, padded, mark, label, estimate }: JoinOperator): string {
  const on = isLiteral(condition, true) ? "" : ` on ${printExpression(condition)}`;
  const match = nearest
    ? `, nearest ${printExpression(nearest.left)} ${nearest.comparison} ${printExpression(nearest.right)}`
    : "";
  const gives = mark ? `, giving ${printExpression(mark)}` : padded.length > 0 ? `, padding ${renamed(padded)}` : "";
  return `Join${label ? ` ${label}` : ""} ${type}${on}${match}${gives}, building ${build}${about(estimate?.output)}`;
}

const printInputs = (columns: readonly UnionColumn[]): string =>
  `[${columns.map(({ attribute, inputs }) => `${inputs.map(printExpression).join(" | ")} AS ${printExpression(attribute)}`).join(", ")}]`;

function printOperator(operator: Operator): string[] {
  switch (operator.kind) {
    case "join":
      return [printJoin(operator)];
    case "union":
      return [`Union ${printInputs(operator.columns)}`];
    case "recursive":
      return [`Recursive ${operator.buffer} ${printInputs(operator.columns)}`];
    case "with":
      return [`With buffer ${operator.buffer}`];
    case "buffered":
      return [`Buffer ${operator.buffer} ${renamed(operator.columns)}`];
    case "generate":
      return [
        `Generate ${list(operator.attributes)} from ${printExpression(operator.values)}${operator.isOuter ? ", outer" : ""}`,
      ];
    case "mergeGroups":
      return [`MergeGroups ${printExpression(operator.handle)} by ${named(operator.keys)}`];
    case "scan": {
      const passed = (operator.passedKeys ?? []).map(
        ({ attribute, join }) => `, ${printExpression(attribute)} in the keys of join ${join}`,
      );
      return [printLeaf(operator, ({ id }) => id) + passed.join("")];
    }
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
        `Aggregate by ${named(operator.keys)}${printSets(operator.sets)}${operator.handle ? `, giving ${printExpression(operator.handle)}` : ""}`,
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

/** An only child follows its parent. Each of several is a branch. */
export function printLogical(root: LogicalPlan): string[] {
  const lines: string[] = [];
  let node = root;
  for (; node.children.length === 1; node = node.children[0]) lines.push(...printOperator(node));
  const branches = node.children.flatMap((child, at) => {
    const [first, rest] = at === node.children.length - 1 ? ["└ ", "  "] : ["├ ", "│ "];
    return printLogical(child).map((line, row) => (row === 0 ? first : rest) + line);
  });
  return [...[...lines, ...printOperator(node)].map(printable), ...branches];
}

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
    case "build":
      return [`Build ${step.name} by ${positions(step.keys.map(({ column }) => column))}${about(step.estimate)}`];
    case "probe": {
      const table = `the ${step.buildSide} side in pipeline ${step.table + 1}`;
      return [
        `Probe ${table} by ${positions(step.keys)}, ${step.nearest ? "asof " : ""}${step.type}${where(step.residual)}${about(step.estimate)}`,
      ];
    }
    case "generate":
      return [`Generate from #${step.column}`];
    case "keepLevel":
      return ["Keep for the next level"];
    case "buffer":
      return ["Buffer"];
    case "mergeGroups":
      return [`MergeGroups of pipeline ${step.groups + 1} by ${positions(step.keyColumns)}`];
    case "topRows":
      return [`TopRows ${step.limit} of each ${positions(step.partitionColumns)} by ${sortKeys([step.key])}`];
  }
}

export function printSource(source: SourcePlan): string {
  switch (source.kind) {
    case "drain":
      return `Output of pipeline ${source.pipeline + 1}`;
    case "groups":
      return `Groups of pipeline ${source.pipeline + 1}`;
    case "buffer":
      return `Buffer ${source.pipeline + 1} ${positions(source.columns)}`;
    case "union":
      return "Union of";
    case "recursive":
      return `Recursion, with each level in buffer ${source.buffer + 1}, of`;
    case "scan": {
      const passed = (source.passed ?? []).map(
        ({ column, table }) => `, #${column} in the keys of pipeline ${table + 1}`,
      );
      return printLeaf(source, (_, at) => at) + passed.join("");
    }
    default:
      return printLeaf(source, (_, at) => at);
  }
}

const printPipelines = (pipelines: readonly PipelinePlan[]): string[] =>
  pipelines.flatMap(({ id, source, steps, breaker }) => [
    `Pipeline ${id + 1}`,
    ...indented([
      printSource(source),
      ...indented(printPipelines(nestedIn(source))),
      ...[...steps, ...(breaker ? [breaker] : [])].flatMap(printStep),
    ]),
  ]);

/** The pipelines in the order in which they run, each from its source to its end. */
export const printPhysical = ({ pipelines }: PhysicalPlan): string[] => printPipelines(pipelines).map(printable);
