import type { ColumnRef } from "../catalyst/expressions/expression.js";
import { collect } from "../catalyst/expressions/traverse.js";
import { type KernelPlan, rowExpressions } from "../catalyst/plans/kernels.js";
import { defineFused } from "./fused.js";
import { defineGrouped, defineListed } from "./grouped.js";
import type { BatchLayout } from "./layout.js";
import { defineEvaluate, defineMerge, defineProject, defineRowReader } from "./outputs.js";
import { type GeneratedCode, ProgramBuilder } from "./program.js";
import { defineUngrouped } from "./ungrouped.js";

/** The input columns that a kernel reads, each once. */
export const columnsRead = (plan: KernelPlan): ColumnRef[] => [
  ...new Map(collect(rowExpressions(plan), "column").map((column) => [column.index, column])).values(),
];

export function generateKernel(plan: KernelPlan, layout: BatchLayout): GeneratedCode {
  const program = new ProgramBuilder();
  if (plan.kind === "rows") defineRowReader(program, plan);
  else if (plan.kind === "project") defineProject(program, plan, layout);
  else if (plan.kind === "ungrouped") defineUngrouped(program, plan, layout);
  else if (plan.kind === "grouped") defineGrouped(program, plan, layout);
  else if (plan.kind === "fused") defineFused(program, plan, layout);
  else if (plan.kind === "listed") defineListed(program, plan, layout);
  else if (plan.kind === "merge") defineMerge(program, plan);
  else if (plan.kind === "evaluate") defineEvaluate(program, plan);
  return program.print();
}
