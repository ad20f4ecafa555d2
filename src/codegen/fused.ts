// The fused loop of a grouped aggregation: it filters, finds the row's group in an indexed table, and updates it.
import type { KernelPlanOf } from "../catalyst/plans/kernels.js";
import { rowExpressions } from "../catalyst/plans/kernels.js";
import { RowReader } from "./columns.js";
import { asInteger, assign, assignment, binary, branch, constant, element, give, loop, type Name } from "./estree.js";
import { skipUnless } from "./guards.js";
import { indexedRow } from "./keys.js";
import type { BatchLayout } from "./layout.js";
import type { FunctionWriter, ProgramBuilder } from "./program.js";
import { RowCompiler } from "./row-compiler.js";
import { benchArray } from "./scratch.js";
import { BufferRow } from "./slots.js";

export type FusedPlan = KernelPlanOf<"fused">;

/** Writes what is done for a row, given its group's buffer. */
export type RowWork = (compiler: RowCompiler, buffer: BufferRow, group: Name) => void;

/** Writes a loop over the rows that pass the filter. It returns the row at which it stopped. */
export function writeFusedLoop(
  writer: FunctionWriter,
  plan: FusedPlan,
  [from, to, interners]: readonly Name[],
  readerAt: (row: Name) => RowReader,
  makeLoop: typeof loop,
  work: RowWork,
): void {
  const row = writer.names.fresh("row");
  const compiler = new RowCompiler(writer, rowExpressions(plan), readerAt(row));
  const body = writer.capture(() => {
    skipUnless(compiler, plan.filter);
    const group = indexedRow(compiler, benchArray(writer.program, plan.bench, "ranges"), interners, plan.keys, row);
    work(compiler, new BufferRow(writer, plan, undefined, group, { bench: plan.bench }), group);
  });
  const last = writer.constant("last", asInteger(to));
  writer.emit([makeLoop(row, asInteger(from), last, body), give(to)]);
}

/**
 * Updates the row's group. An unused group's first number is 0. Such a group is marked as used and listed in `opened`,
 * whose first element is the count. The runtime opens the listed groups after the call.
 */
export const updating =
  (plan: FusedPlan): RowWork =>
  (compiler, buffer, group) => {
    const opened = benchArray(compiler.writer.program, plan.bench, "opened");
    const next = element(opened, assignment(element(opened, 0), "+=", constant(1)));
    const isUnused = binary(buffer.number(0), "===", constant(0));
    compiler.writer.emit(branch(isUnused, [assign(buffer.number(0), constant(1)), assign(next, group)]));
    compiler.update(buffer, plan.sections);
  };

/** The plain form of the fused loop, which reads the batch's columns in place. fused-on-copies.ts has the faster. */
export function defineFused(program: ProgramBuilder, plan: FusedPlan, layout: BatchLayout): void {
  program.define("update", ["columns", "start", "end", "interners"], (writer, columns, ...range) =>
    writeFusedLoop(writer, plan, range, (row) => new RowReader(writer, layout, columns, row), loop, updating(plan)),
  );
}
