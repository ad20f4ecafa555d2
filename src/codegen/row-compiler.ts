import type { Expression } from "../catalyst/expressions/expression.js";
import type { Section } from "../catalyst/plans/kernels.js";
import type { RowReader } from "./columns.js";
import { assign, type Name } from "./estree.js";
import { ExpressionCompiler } from "./expressions.js";
import { onlyIf } from "./guards.js";
import type { FunctionWriter } from "./program.js";
import type { BufferRow } from "./slots.js";

/** Compiles the work on one row. Its slots are those of the buffer that `update` is given, once the group is known. */
export class RowCompiler extends ExpressionCompiler {
  #buffer: BufferRow | undefined;

  constructor(writer: FunctionWriter, roots: readonly Expression[], row: RowReader) {
    super(writer, roots, { row, slot: (slot) => (this.#buffer as BufferRow).read(slot) });
  }

  update(buffer: BufferRow, sections: readonly Section[], sumNames: readonly Name[] = []): void {
    this.#buffer = buffer;
    for (const { guard, assignments, sums } of sections) {
      onlyIf(this, guard, () => {
        for (const { index, value } of sums) this.writer.emit(assign(sumNames[index], this.compile(value).code, "+="));
        buffer.assign(this, assignments);
      });
    }
  }
}
