import type { Expression } from "../catalyst/expressions/expression.js";
import type { Assignment, BufferPlan, Section } from "../catalyst/plans/kernels.js";
import { type BufferValues, emptyPages, readSlot, type SlotPlace, writeSlot } from "../runtime/aggregates/buffers.js";
import type { Value } from "../runtime/types.js";
import type { Evaluate } from "./calls.js";
import { cellAt, Evaluator } from "./evaluator.js";
import { operatorOf, Tape } from "./tape.js";

/** Whether the slot is just its number, which is the quickest to read and write. */
const isPlainNumber = ({ isObject, flag, exact, type }: SlotPlace): boolean =>
  !isObject && flag < 0 && !exact && type.kind !== "boolean";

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
      // The last of `slotNames` has no slot, and stands for the pages.
      if (!slot) return () => cursor.buffers.pages;
      if (isPlainNumber(slot)) return () => cursor.buffers.numbers[cursor.group * layout.width + slot.offset];
      return () => readSlot(cursor.buffers, layout, slot, cursor.group);
    });
  }

  /** Fills the registers of a tape's leaves. Numbers in the buffer and in columns are copied without a closure. */
  #loader({ leaves, registers }: Tape): () => void {
    const { plan, own, evaluator } = this;
    const [slots, cells]: { register: number; from: number }[][] = [[], []];
    const computed: { register: number; evaluate: Evaluate }[] = [];
    for (const { register, node } of leaves) {
      const slot = node.kind === "slot" && !node.isOther && plan.layout.slots[plan.slotNames.indexOf(node.name)];
      if (node.kind === "literal") registers[register] = node.value as number;
      else if (slot && isPlainNumber(slot)) slots.push({ register, from: slot.offset });
      else if (node.kind === "column") cells.push({ register, from: node.index });
      else computed.push({ register, evaluate: evaluator.closure(node) });
    }
    return () => {
      const base = own.group * plan.layout.width;
      for (const { register, from } of slots) registers[register] = own.buffers.numbers[base + from];
      for (const { register, from } of cells)
        registers[register] = cellAt(evaluator.columns[from], evaluator.row) as number;
      for (const { register, evaluate } of computed) registers[register] = evaluate() as number;
    };
  }

  /** Evaluates all the values, and then stores them. Adds the sums to `totals`. */
  assigner(assignments: readonly Assignment[], sums: Section["sums"] = [], totals: number[] = []): () => void {
    const { layout } = this.plan;
    const isTaped = ({ slot, value }: Assignment): boolean =>
      operatorOf(value) >= 0 && isPlainNumber(layout.slots[slot]);
    const taped = assignments.filter(isTaped);
    const others = assignments.filter((assignment) => !isTaped(assignment));
    const tape = new Tape([...taped, ...sums].map(({ value }) => value));
    const load = this.#loader(tape);
    const { registers, results } = tape;
    const offsets = taped.map(({ slot }) => layout.slots[slot].offset);
    const closures = others.map(({ value }) => this.evaluator.closure(value));
    const values = closures.map((): Value => null);
    return () => {
      const { buffers, group } = this.own;
      load();
      tape.run();
      for (let at = 0; at < values.length; at++) values[at] = closures[at]();
      for (let at = 0; at < values.length; at++)
        writeSlot(buffers, layout, layout.slots[others[at].slot], group, values[at]);
      for (let at = 0; at < offsets.length; at++)
        buffers.numbers[group * layout.width + offsets[at]] = registers[results[at]];
      for (let at = 0; at < sums.length; at++) totals[sums[at].index] += registers[results[offsets.length + at]];
    };
  }

  /** Takes the current row into each section whose guard holds. */
  updater(sections: readonly Section[], totals?: number[]): () => void {
    const guards = sections.map(({ guard }) => this.evaluator.allTrue(guard));
    const steps = sections.map(({ assignments, sums }) => this.assigner(assignments, sums, totals));
    return () => {
      for (let at = 0; at < steps.length; at++) if (guards[at]()) steps[at]();
    };
  }
}
