import type { Expression } from "../catalyst/expressions/expression.js";
import type { Assignment, BufferPlan, Section } from "../catalyst/plans/kernels.js";
import { type BufferValues, emptyPages, readSlot, writeSlot } from "../runtime/aggregates/buffers.js";
import { Evaluator } from "./evaluator.js";

/** A buffer that expressions read. */
class BufferCursor {
  buffers: BufferValues = { numbers: new Float64Array(0), objects: [], wide: [], pages: emptyPages() };
  group = 0;
}

/** Evaluates expressions over one buffer, and during a merge a second, and assigns to the first. */
export class BufferMachine {
  readonly own = new BufferCursor();
  readonly other = new BufferCursor();
  readonly evaluator: Evaluator;

  constructor(
    private readonly plan: BufferPlan,
    roots: readonly Expression[],
  ) {
    const { layout, slotNames } = plan;
    this.evaluator = new Evaluator(roots, ({ name, isOther }) => {
      const slot = layout.slots[slotNames.indexOf(name)];
      const cursor = isOther ? this.other : this.own;
      if (!slot) return () => cursor.buffers.pages;
      return () => readSlot(cursor.buffers, layout, slot, cursor.group);
    });
  }

  /** Evaluates all the values, and then stores them. */
  assigner(assignments: readonly Assignment[]): () => void {
    const { layout } = this.plan;
    const closures = assignments.map(({ value }) => this.evaluator.closure(value));
    return () => {
      const values = closures.map((closure) => closure());
      for (let at = 0; at < values.length; at++)
        writeSlot(this.own.buffers, layout, layout.slots[assignments[at].slot], this.own.group, values[at]);
    };
  }

  /** Takes the current row into each section whose guard holds. */
  updater(sections: readonly Section[], totals: number[] = []): () => void {
    const steps = sections.map(({ guard, assignments, sums }) => {
      const holds = this.evaluator.allTrue(guard);
      const assign = this.assigner(assignments);
      const addends = sums.map(({ index, value }) => [index, this.evaluator.closure(value)] as const);
      return () => {
        if (!holds()) return;
        for (const [index, addend] of addends) totals[index] += addend() as number;
        assign();
      };
    });
    return () => {
      for (const step of steps) step();
    };
  }
}
