// What the first operators of a pipeline let it tell its table.

import type { Batch } from "../../runtime/columns/column.js";
import type { ProjectFunctions } from "../../runtime/kernels.js";
import { selectedRows } from "../../runtime/steps/project.js";
import type { ColumnUse, ScanHints, TopRequest } from "../../runtime/tables/request.js";
import type { Expression } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import type { BreakerPlan, PipelinePlan, StagePlan, StepPlan } from "../plans/physical.js";
import { conjunctsOf } from "./conjuncts.js";
import type { Linker } from "./linker.js";

type FirstOperator = StepPlan | BreakerPlan | undefined;

const columnsOf = (roots: readonly Expression[]): number[] => [
  ...new Set(collect(roots, "column").map(({ index }) => index)),
];

/** The filter that every row meets first. */
function firstFilter(step: FirstOperator): readonly Expression[] {
  if (step?.kind === "aggregate") return step.filter;
  // Only grouping sets give a step several projections, and those all have the same filter.
  return step?.kind === "project" ? step.projections[0].filter : [];
}

/** An aggregate's input counts only if a slot reads it: `count(x)` has x in its guard alone. */
const stageExpressions = ({ uses }: StagePlan): Expression[] =>
  uses.flatMap(({ declaration: { slots }, guard, inputs }) => [
    ...guard,
    ...collect(
      slots.map(({ update }) => update),
      "input",
    ).map(({ index }) => inputs[index]),
  ]);

/** All that the first step evaluates. Undefined if the step passes columns on as they are, as a sort does. */
function firstExpressions(step: FirstOperator): Expression[] | undefined {
  if (step?.kind === "project") return step.projections.flatMap(({ filter, outputs }) => [...filter, ...outputs]);
  if (step?.kind !== "aggregate") return undefined;
  const distinct = step.distincts.flatMap(({ filter, inputs }) => [...filter, ...inputs]);
  return [...step.filter, ...step.keys, ...stageExpressions(step.main), ...distinct];
}

/**
 * Whether the expression is worth computing once for each entry of a dictionary: a function of one column and constants
 * that is more than a test or exact arithmetic.
 */
const isCostly = (expression: Expression): boolean =>
  expression.kind === "call" &&
  "run" in expression.operation &&
  !expression.operation.shortcut &&
  expression.type.kind !== "boolean" &&
  expression.size <= 64 &&
  columnsOf([expression]).length === 1;

function columnUses(step: FirstOperator, count: number): ColumnUse[] {
  const roots = firstExpressions(step);
  const uses = new Array<ColumnUse>(count).fill(roots ? "presence" : "values");
  const seen = new Set<Expression>();
  const visit = (expression: Expression): void => {
    const { kind, args } = expression;
    if (seen.has(expression)) return;
    seen.add(expression);
    if (kind === "column") uses[expression.index] = "values";
    else if (isCostly(expression)) {
      const [column] = columnsOf([expression]);
      if (uses[column] === "presence") uses[column] = "entries";
    } else if ((kind !== "isNull" && kind !== "isNotNull") || args[0].kind !== "column") args.forEach(visit);
  };
  roots?.forEach(visit);
  return uses;
}

/**
 * The request for top rows, if the plan begins by keeping the first rows in the order of a column. There is none if a
 * row that the table would skip could raise an error.
 */
function topOf([first, second]: readonly FirstOperator[]): TopRequest | undefined {
  const step = first?.kind === "project" ? second : first;
  if (step?.kind !== "topRows" || step.partitionColumns.length > 0) return undefined;
  if (first?.kind !== "project") return { ...step.key, limit: step.limit };
  const [{ filter, outputs }, other] = first.projections;
  const key = outputs[step.key.column];
  if (other || key.kind !== "column" || [...filter, ...outputs].some(({ fallible }) => fallible)) return undefined;
  return { ...step.key, column: key.index, limit: step.limit };
}

export function scanHints(linker: Pick<Linker, "kernel">, { steps, breaker }: PipelinePlan, count: number): ScanHints {
  const operators = [...steps, breaker];
  const whole = firstFilter(operators[0]);
  // To skip a row for a later condition would hide the failure of an earlier one.
  const failing = whole.findIndex(({ fallible }) => fallible);
  const filter = failing < 0 ? whole : whole.slice(0, failing);
  const readsText = (condition: Expression): boolean =>
    collect([condition], "column").some(({ type }) => type.kind === "string");
  const stages = [filter.filter((condition) => !readsText(condition)), filter.filter(readsText)];
  const filters = stages
    .filter((stage) => stage.length > 0)
    .map((stage) => {
      const kernel = linker.kernel<ProjectFunctions>(() => ({
        kind: "project",
        filter: stage,
        outputs: [],
        purpose: "scan",
      }));
      return { columns: columnsOf(stage), select: (batch: Batch) => selectedRows(kernel, batch) };
    });
  return {
    uses: columnUses(operators[0], count),
    conjuncts: filter.flatMap(conjunctsOf),
    filters,
    top: topOf(operators),
  };
}
