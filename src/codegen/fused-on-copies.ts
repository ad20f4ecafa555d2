// The faster form of the fused loop. It reads copies of its columns, which `load` makes, and is unrolled.
import type { Expression } from "../catalyst/expressions/expression.js";
import { rowExpressions } from "../catalyst/plans/kernels.js";
import { ColumnCopies, CopiedRowReader, copiesOf } from "./copied-columns.js";
import { assign, binary, type Code, element, loop, perform, property, unrolledLoop } from "./estree.js";
import { type FusedPlan, type RowWork, updating, writeFusedLoop } from "./fused.js";
import type { BatchLayout } from "./layout.js";
import type { ProgramBuilder } from "./program.js";

/** A row with more work than this gains nothing from unrolling. */
const MAX_UNROLLED_NODES = 200;

/** `readAhead` reads no further into a group's row than this. Eight numbers fill a cache line. */
const MAX_TOUCHED_NUMBERS = 64;

export function defineFusedOnCopies(program: ProgramBuilder, plan: FusedPlan, layout: BatchLayout): void {
  const copies = new ColumnCopies(program);
  const defineLoop = (name: string, makeLoop: typeof loop, work: RowWork): void =>
    program.define(name, ["columns", "first", "start", "end", "interners"], (writer, columns, first, ...range) =>
      writeFusedLoop(
        writer,
        plan,
        range,
        (row) => new CopiedRowReader(writer, layout, columns, row, first, copies),
        makeLoop,
        work,
      ),
    );
  const nodes = rowExpressions(plan).reduce((sum, { size }) => sum + size, 0);
  defineLoop("update", nodes > MAX_UNROLLED_NODES ? loop : unrolledLoop, updating(plan));
  // `readAhead` works out each key a second time, which pays only if the key is read straight from a typed array.
  const isStored = (key: Expression): boolean => key.kind === "attribute" && layout.get(key.id)?.array !== "Array";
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
