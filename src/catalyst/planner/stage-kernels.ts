import { and, isLiteral } from "../expressions/build.js";
import { type Expression, node } from "../expressions/expression.js";
import { ExpressionIds, guardKey, sharing } from "../expressions/identity.js";
import { collect, type Rewrite, topDown } from "../expressions/traverse.js";
import { input } from "../functions/aggregates/formula.js";
import type { Slot } from "../functions/declaration.js";
import type { Assignment, BufferPlan, KernelPlan, KeyedPlan, Section } from "../plans/kernels.js";
import type { AggregateUse, StagePlan } from "../plans/physical.js";
import { pagedFormulas, planBuffer } from "./buffer.js";

/** Writes a stage's declarations out over its actual inputs and slots, with equal subexpressions as one node. */
export class StageKernels {
  readonly buffer: BufferPlan;
  readonly #share = sharing();
  readonly #rewrites: readonly Rewrite[];

  constructor(
    readonly stage: StagePlan,
    header = 0,
  ) {
    this.buffer = planBuffer(stage, header);
    this.#rewrites = stage.uses.map((use, at) => this.#instantiator(use, at));
  }

  keyed(filter: readonly Expression[], keys: readonly Expression[]): KeyedPlan {
    return {
      ...this.buffer,
      filter: filter.map(this.#share),
      keys: keys.map(this.#share),
      sections: this.#sections(this.#indexes()),
    };
  }

  listed(): KernelPlan {
    return { kind: "listed", ...this.buffer, filter: [], sections: this.#sections(this.#indexes()) };
  }

  ungrouped(filter: readonly Expression[]): KernelPlan {
    return {
      kind: "ungrouped",
      ...this.buffer,
      filter: filter.map(this.#share),
      sections: this.#sections(this.#indexes()),
      block: undefined,
    };
  }

  /** The update in block form, for the slots that `blockSlots` gives. */
  blocks(filter: readonly Expression[], blocked: ReadonlySet<number>): KernelPlan {
    const common = { kind: "ungrouped", ...this.buffer, filter: filter.map(this.#share) } as const;
    let sumCount = 0;
    const assignments: Assignment[] = [];
    const sections = this.#byGuard(this.#indexes()).map(({ guard, slots }): Section => {
      const sums: Section["sums"][number][] = [];
      const numberSums = topDown((part) => {
        if (part.kind !== "blockSum") return undefined;
        sums.push({ index: sumCount, value: part.args[0] });
        return input(sumCount++);
      });
      for (const slot of slots)
        if (blocked.has(slot))
          assignments.push({ slot, value: numberSums(this.#formula(slot, ({ block }) => block?.update)) });
      return {
        guard,
        sums,
        assignments: this.#assignments(
          slots.filter((slot) => !blocked.has(slot)),
          ({ update }) => update,
        ),
      };
    });
    const ready = new Set(
      [...blocked]
        .map((slot) => this.#formula(slot, ({ block }) => block?.ready))
        .filter((test) => !isLiteral(test, true)),
    );
    return {
      ...common,
      sections,
      block: { ready: and([...ready]), sumCount, assignments, byRow: this.#sections([...blocked]) },
    };
  }

  merge(): KernelPlan {
    return { kind: "merge", ...this.buffer, assignments: this.#assignments(this.#indexes(), ({ merge }) => merge) };
  }

  evaluate(): KernelPlan {
    const results = new Map(this.stage.uses.map((use, at) => [use.node, this.#rewrites[at](use.declaration.result)]));
    const substitute = topDown((part) => results.get(part));
    const names = this.stage.results.map((result) => (result.kind === "aggregate" ? result.function.name : "result"));
    return { kind: "evaluate", ...this.buffer, names, results: this.stage.results.map(substitute).map(this.#share) };
  }

  /** A rewrite from a declaration's inputs and slot names to this use's inputs and the stage's slots. */
  #instantiator({ declaration, inputs, slots }: AggregateUse, use: number): Rewrite {
    return topDown((part) => {
      if (part.kind === "input") return inputs[part.index];
      if (part.kind !== "slot") return undefined;
      const slot = slots[declaration.slots.findIndex(({ name }) => name === part.name)];
      if (this.buffer.layout.slots[slot].paged) return pagedFormulas(this.buffer, slot).list(use);
      return node({ ...part, name: this.buffer.slotNames[slot] });
    });
  }

  #indexes(): number[] {
    return this.stage.slots.map((_, index) => index);
  }

  #formula(index: number, pick: (slot: Slot) => Expression | undefined): Expression {
    const { slot, use } = this.stage.slots[index];
    const declared = pick(slot) as Expression;
    if (!this.buffer.layout.slots[index].paged) return this.#share(this.#rewrites[use](declared));
    const { update, merge } = pagedFormulas(this.buffer, index);
    return this.#share(declared === slot.merge ? merge : update(this.#rewrites[use](declared.args[1])));
  }

  #assignments(slots: readonly number[], pick: (slot: Slot) => Expression): Assignment[] {
    return slots.map((slot) => ({ slot, value: this.#formula(slot, pick) }));
  }

  #byGuard(indexes: readonly number[]): { guard: Expression[]; slots: number[] }[] {
    const ids = new ExpressionIds();
    const groups = new Map<string, { guard: Expression[]; slots: number[] }>();
    for (const index of indexes) {
      const { guard } = this.stage.uses[this.stage.slots[index].use];
      const key = guardKey(guard, ids);
      if (!groups.has(key)) groups.set(key, { guard: [...new Set(guard.map(this.#share))], slots: [] });
      groups.get(key)?.slots.push(index);
    }
    return [...groups.values()];
  }

  #sections(indexes: readonly number[]): Section[] {
    return this.#byGuard(indexes).map(({ guard, slots }) => ({
      guard,
      sums: [],
      assignments: this.#assignments(slots, ({ update }) => update),
    }));
  }

  /**
   * The slots that are updated in block form. There are none if such a slot reads one without a block form, or the
   * reverse. Nor are there if only counts have a block form, and a filter or another slot visits each row anyway.
   */
  blockSlots(filter: readonly Expression[]): Set<number> {
    const { slots, uses } = this.stage;
    const hasBlock = (index: number): boolean => slots[index].slot.block !== undefined;
    const isWorthIt =
      slots.some(({ slot: { block } }) => block && !isLiteral(block.ready, true)) ||
      (filter.length === 0 && slots.every(({ slot }) => slot.block));
    const isSeparate = ({ slot, use }: StagePlan["slots"][number]): boolean =>
      collect([slot.update], "slot").every(({ name }) => {
        const read = uses[use].slots[uses[use].declaration.slots.findIndex((other) => other.name === name)];
        return hasBlock(read) === (slot.block !== undefined);
      });
    return new Set(isWorthIt && slots.every(isSeparate) ? this.#indexes().filter(hasBlock) : []);
  }
}
