import type { Attribute } from "../catalyst/expressions/expression.js";
import { collect } from "../catalyst/expressions/traverse.js";
import { type KernelPlan, rowExpressions } from "../catalyst/plans/kernels.js";
import { defineFused } from "./fused.js";
import { defineGrouped, defineListed } from "./grouped.js";
import type { BatchLayout } from "./layout.js";
import { defineEvaluate, defineMerge, defineProject, defineRowReader } from "./outputs.js";
import { type CodeStyle, type GeneratedCode, ProgramBuilder } from "./program.js";
import { defineUngrouped } from "./ungrouped.js";

/** The input columns that a kernel reads, each once. */
export const columnsRead = (plan: KernelPlan): Attribute[] => [
  ...new Map(collect(rowExpressions(plan), "attribute").map((column) => [column.id, column])).values(),
];

export function generateKernel(plan: KernelPlan, layout: BatchLayout, style: CodeStyle = {}): GeneratedCode {
  const program = new ProgramBuilder(style);
  if (plan.kind === "rows") defineRowReader(program, plan);
  else if (plan.kind === "project") defineProject(program, plan, layout);
  else if (plan.kind === "ungrouped") defineUngrouped(program, plan, layout);
  else if (plan.kind === "grouped") defineGrouped(program, plan, layout);
  else if (plan.kind === "fused") (style.defineFused ?? defineFused)(program, plan, layout);
  else if (plan.kind === "listed") defineListed(program, plan, layout);
  else if (plan.kind === "merge") defineMerge(program, plan);
  else if (plan.kind === "evaluate") defineEvaluate(program, plan);
  return program.print();
}
