// Plans as `explain` shows them: a line for each operator, the last to run first.
import { printable } from "../../runtime/errors.js";
import type { SortKey } from "../../runtime/sort/order.js";
import { typeName } from "../../runtime/types.js";
import { and } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { printExpression, printFrame, printOrdering } from "../expressions/print.js";
import type { LogicalPlan, MergedSets, Named, Operator, SortExpression, Source } from "./logical.js";
import type { PhysicalPlan, StagePlan, StepPlan } from "./physical.js";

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

function printSource(source: Source, hasIds: boolean): string {
  const columns = source.attributes
    .map(({ name, id, type }, at) => `${name}#${hasIds ? id : at} ${typeName(type)}`)
    .join(", ");
  if (source.kind === "table") return `Scan ${source.name} [${columns}]`;
  return source.kind === "values"
    ? `Values ${source.rows.length} rows [${columns}]`
    : `Range ${source.count} rows from ${source.start} by ${source.step} [${columns}]`;
}

function printOperator(operator: Operator): string[] {
  switch (operator.kind) {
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

export const printLogical = ({ source, operators, output }: LogicalPlan): string[] =>
  [
    `Output [${output.map(({ name, attribute }) => `${name}: #${attribute.id} ${typeName(attribute.type)}`).join(", ")}]`,
    ...operators.toReversed().flatMap(printOperator),
    printSource(source, true),
  ].map(printable);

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
export function printStep(step: StepPlan): string[] {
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
    case "copy":
      return ["Copy"];
  }
}

export const printPhysical = ({ source, steps }: PhysicalPlan): string[] =>
  [...steps.toReversed().flatMap(printStep), printSource(source, false)].map(printable);
