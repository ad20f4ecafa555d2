import type { Attribute } from "../catalyst/expressions/expression.js";
import { collect } from "../catalyst/expressions/traverse.js";
import { type KernelPlan, rowExpressions } from "../catalyst/plans/kernels.js";
import { defineFused } from "./fused.js";
import { defineGrouped, defineListed } from "./grouped.js";
import { type BatchLayout, describeLayout } from "./layout.js";
import { Names } from "./names.js";
import { defineEvaluate, defineMerge, defineProject, defineRowReader } from "./outputs.js";
import { type GeneratedCode, ProgramBuilder } from "./program.js";
import type { CodeShortcuts } from "./shortcuts.js";
import { defineUngrouped } from "./ungrouped.js";

/** The stage that each kind of kernel belongs to. */
export const STAGE_OF = {
  rows: "read",
  project: "project",
  ungrouped: "update",
  fused: "update",
  grouped: "update",
  listed: "update",
  merge: "merge",
  evaluate: "evaluate",
} as const;

export type StageName = (typeof STAGE_OF)[keyof typeof STAGE_OF];

/** The input columns that a kernel reads, each once. */
export const columnsRead = (plan: KernelPlan): Attribute[] => [
  ...new Map(collect(rowExpressions(plan), "attribute").map((column) => [column.id, column])).values(),
];

function define(program: ProgramBuilder, plan: KernelPlan, layout: BatchLayout, shortcuts?: CodeShortcuts): void {
  if (plan.kind === "rows") defineRowReader(program, plan);
  else if (plan.kind === "project") defineProject(program, plan, layout);
  else if (plan.kind === "ungrouped") defineUngrouped(program, plan, layout);
  else if (plan.kind === "grouped") defineGrouped(program, plan, layout);
  else if (plan.kind === "fused") (shortcuts?.defineFusedOnCopies ?? defineFused)(program, plan, layout);
  else if (plan.kind === "listed") defineListed(program, plan, layout);
  else if (plan.kind === "merge") defineMerge(program, plan);
  else if (plan.kind === "evaluate") defineEvaluate(program, plan);
}

export function generateKernel(
  plan: KernelPlan,
  columns: readonly Attribute[],
  layout: BatchLayout,
  shortcuts?: CodeShortcuts,
): GeneratedCode {
  const program = new ProgramBuilder();
  define(program, plan, layout, shortcuts);
  const { source, bindings } = program.print();
  // V8 shares what it has learnt between functions of the same text, so the comment also keeps layouts apart.
  const names = new Names();
  const notes = columns.flatMap(({ id, name }) => {
    const column = layout.get(id);
    return column ? `// ${names.fresh(name).name}: ${describeLayout(column)}\n` : [];
  });
  return { source: `${notes.join("")}${source}`, bindings };
}
