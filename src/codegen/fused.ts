// The fused loop of a grouped aggregation: it filters, finds the row's group in an indexed table, and updates it.
// It reads copies of its columns, which `load` makes, and is unrolled.

import type { Expression } from "../catalyst/expressions/expression.js";
import type { KernelPlanOf } from "../catalyst/plans/kernels.js";
import { rowExpressions } from "../catalyst/plans/kernels.js";
import { CopiedRowReader, CopyLayout } from "./copied-columns.js";
import type { Name } from "./estree.js";
import {
  asInteger,
  assign,
  assignment,
  binary,
  branch,
  type Code,
  constant,
  element,
  give,
  loop,
  perform,
  property,
  unrolledLoop,
} from "./estree.js";
import { skipUnless } from "./guards.js";
import { indexedRow } from "./keys.js";
import type { BatchLayout } from "./layout.js";
import type { ProgramBuilder } from "./program.js";
import { RowCompiler } from "./row-compiler.js";
import { copiesOf, pinnedArray } from "./scratch.js";
import { BufferRow } from "./slots.js";

/** A row with more work than this gains nothing from unrolling. */
const MAX_UNROLLED_NODES = 200;

/** `readAhead` reads no further into a group's row than this. Eight numbers fill a cache line. */
const MAX_TOUCHED_NUMBERS = 64;

type FusedPlan = KernelPlanOf<"fused">;

/** Writes what is done for a row, given its group's buffer. */
type RowWork = (compiler: RowCompiler, buffer: BufferRow, group: Name) => void;

/**
 * Updates the row's group. An unused group's first number is 0. Such a group is marked as used and listed in `opened`,
 * whose first element is the count. The runtime opens the listed groups after the call.
 */
const updating =
  (plan: FusedPlan): RowWork =>
  (compiler, buffer, group) => {
    const opened = pinnedArray(compiler.writer.program, plan.pin, "opened");
    const next = element(opened, assignment(element(opened, 0), "+=", constant(1)));
    const isUnused = binary(buffer.number(0), "===", constant(0));
    compiler.writer.emit(branch(isUnused, [assign(buffer.number(0), constant(1)), assign(next, group)]));
    compiler.update(buffer, plan.sections);
  };

export function defineFused(program: ProgramBuilder, plan: FusedPlan, layout: BatchLayout): void {
  const copies = new CopyLayout(program);

  /** A loop over the rows that pass the filter. It returns the row at which it stopped. */
  const defineLoop = (name: string, makeLoop: typeof loop, work: RowWork): void =>
    program.define(
      name,
      ["columns", "first", "start", "end", "interners"],
      (writer, columns, first, from, to, interners) => {
        const row = writer.names.fresh("row");
        const reader = new CopiedRowReader(writer, layout, columns, row, first, copies);
        const compiler = new RowCompiler(writer, rowExpressions(plan), reader);
        const body = writer.capture(() => {
          skipUnless(compiler, plan.filter);
          const group = indexedRow(compiler, pinnedArray(program, plan.pin, "ranges"), interners, plan.keys, row);
          work(compiler, new BufferRow(writer, plan, undefined, group, { pin: plan.pin }), group);
        });
        const last = writer.constant("last", asInteger(to));
        writer.emit([makeLoop(row, asInteger(from), last, body), give(to)]);
      },
    );

  const nodes = rowExpressions(plan).reduce((sum, { size }) => sum + size, 0);
  defineLoop("update", nodes > MAX_UNROLLED_NODES ? loop : unrolledLoop, updating(plan));
  // `readAhead` works out each key a second time, which pays only if the key is read straight from a typed array.
  const isStored = (key: Expression): boolean => key.kind === "column" && layout.get(key.index)?.array !== "Array";
  if (plan.filter.length === 0 && plan.keys.every(isStored) && plan.sections.length > 0) {
    defineLoop("readAhead", unrolledLoop, ({ writer }, buffer) => {
      // A number from each of the row's cache lines.
      const last = Math.min(plan.layout.width, MAX_TOUCHED_NUMBERS) - 1;
      let read: Code = buffer.number(last);
      for (let at = 0; at < last; at += 8) read = binary(read, "+", buffer.number(at));
      // The sum is stored only so that V8 cannot drop the reads.
      const kept = program.once("touched", "touched", () => property(copiesOf(program), "touched"));
      writer.emit(assign(element(kept, 0), read));
    });
  }
  program.define("load", ["columns", "start", "end", "interners"], (writer, ...names) =>
    writer.emit(copies.loads.map((load) => perform(load(...names)))),
  );
}
