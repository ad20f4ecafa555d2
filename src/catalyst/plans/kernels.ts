// What an engine is asked to run: the loops of a step, with the declarations' formulas written out.

import type { BufferLayout } from "../../runtime/aggregates/buffers.js";
import type { Field } from "../../runtime/types.js";
import type { Expression } from "../expressions/expression.js";
import type { Rewrite } from "../expressions/traverse.js";
import type { ProjectionPlan } from "./physical.js";

/**
 * In these plans a `slot` node is found by its name in `slotNames`. The last name there is no slot's. It stands for the
 * pages, the one array that holds every group's list of doubles (runtime/aggregates/pages.ts).
 */
export interface BufferPlan {
  readonly layout: BufferLayout;
  readonly slotNames: readonly string[];
}

export interface Assignment {
  readonly slot: number;
  readonly value: Expression;
}

/** Slots that see the same rows. Each value is computed from the slots as they were before the row. */
export interface Section {
  readonly guard: readonly Expression[];
  readonly assignments: readonly Assignment[];
  /** In the block form: what to add up, and the number of each sum. */
  readonly sums: readonly { readonly index: number; readonly value: Expression }[];
}

/**
 * The block form: slots are updated once for a block of rows, from sums over those rows. An `input` node in it stands
 * for the sum with that index.
 */
export interface BlockPlan {
  /** A condition on the slots. The block form is used only if it is true and every sum is finite. */
  readonly ready: Expression;
  readonly sumCount: number;
  readonly assignments: readonly Assignment[];
  /** The same slots' update for one row, for when the block form cannot be used. */
  readonly byRow: readonly Section[];
}

export interface UpdatePlan extends BufferPlan {
  readonly filter: readonly Expression[];
  readonly sections: readonly Section[];
}

export interface KeyedPlan extends UpdatePlan {
  readonly keys: readonly Expression[];
}

type Loop =
  | { readonly kind: "rows"; readonly fields: readonly Field[] }
  | ({ readonly kind: "project" } & ProjectionPlan)
  | ({ readonly kind: "ungrouped"; readonly block: BlockPlan | undefined } & UpdatePlan)
  | ({ readonly kind: "grouped" } & KeyedPlan)
  | ({ readonly kind: "fused"; readonly pin: number } & KeyedPlan)
  | ({ readonly kind: "listed" } & UpdatePlan)
  | ({ readonly kind: "merge"; readonly assignments: readonly Assignment[] } & BufferPlan)
  | ({ readonly kind: "evaluate"; readonly results: readonly Expression[]; readonly names: string[] } & BufferPlan);

/**
 * A kernel with a `purpose` only saves time, and only some inputs need it.
 * - scan: filters a file's rows before their other columns are decoded.
 * - keys: filters rows before their text keys are interned.
 * - entries: computes an expression for the entries of a dictionary.
 * - narrow: works on fewer slots, until a batch has a NULL.
 */
export type KernelPlan = Loop & { readonly purpose?: "scan" | "keys" | "entries" | "narrow" };

export type KernelPlanOf<Kind extends KernelPlan["kind"]> = KernelPlan & { readonly kind: Kind };

export const sectionExpressions = (sections: readonly Section[]): Expression[] =>
  sections.flatMap(({ guard, assignments, sums }) => [
    ...guard,
    ...[...assignments, ...sums].map(({ value }) => value),
  ]);

/** The expressions that read the input's columns. */
export function rowExpressions(plan: KernelPlan): Expression[] {
  if (plan.kind === "project") return [...plan.filter, ...plan.outputs];
  if (!("sections" in plan)) return [];
  const rest =
    "keys" in plan ? plan.keys : plan.kind === "ungrouped" ? sectionExpressions(plan.block?.byRow ?? []) : [];
  return [...plan.filter, ...rest, ...sectionExpressions(plan.sections)];
}

/** The plan with each of its `rowExpressions` rewritten. */
export function rewriteRows(plan: KernelPlan, rewrite: Rewrite): KernelPlan {
  if (plan.kind === "project") return { ...plan, filter: plan.filter.map(rewrite), outputs: plan.outputs.map(rewrite) };
  if (!("sections" in plan)) return plan;
  const inside = <Holder extends { readonly value: Expression }>(holder: Holder): Holder => ({
    ...holder,
    value: rewrite(holder.value),
  });
  const inSection = ({ guard, assignments, sums }: Section): Section => ({
    guard: guard.map(rewrite),
    assignments: assignments.map(inside),
    sums: sums.map(inside),
  });
  const update = { filter: plan.filter.map(rewrite), sections: plan.sections.map(inSection) };
  if ("keys" in plan) return { ...plan, ...update, keys: plan.keys.map(rewrite) };
  if (plan.kind !== "ungrouped" || !plan.block) return { ...plan, ...update };
  return { ...plan, ...update, block: { ...plan.block, byRow: plan.block.byRow.map(inSection) } };
}
