// Keeps one of any slots that see the same rows and compute the same, whatever aggregates they belong to.
//
//   Aggregate                            Aggregate
//     n, mean, m2 of x, for var_pop   →    n, mean, m2 of x, for var_pop and stddev
//     n, mean, m2 of x, for stddev
//
// It would be wrong for the n of `var_pop(x)` and of `var_pop(y)`: the formula is the same, but they skip other NULLs.

import type { Expression } from "../expressions/expression.js";
import { dataKey, ExpressionIds, guardKey, nodeKey, objectNumber } from "../expressions/identity.js";
import type { Slot } from "../functions/declaration.js";
import { mapStages, type PhysicalPlan, type PlannedSlot, type StagePlan } from "../plans/physical.js";
import type { Rule } from "./rule.js";

/** What a slot computes, with no names in it: slots and inputs are numbered as they are met. */
interface Signature {
  readonly text: string;
  /** The aggregate's inputs, in the order of those numbers. */
  readonly inputs: readonly number[];
}

function describe(root: Slot, slots: readonly Slot[]): Signature {
  const reached = [root.name];
  const inputs: number[] = [];
  const numbered = <Item>(items: Item[], item: Item): number => {
    if (!items.includes(item)) items.push(item);
    return items.indexOf(item);
  };
  const lines = new Map<string, number>();
  const visited = new Map<Expression, number>();
  const visit = (expression: Expression): number => {
    if (!visited.has(expression)) {
      let line: string;
      if (expression.kind === "slot") line = `slot ${numbered(reached, expression.name)} ${expression.isOther}`;
      else
        line =
          expression.kind === "input"
            ? `input ${numbered(inputs, expression.index)}`
            : `${expression.args.map(visit)} ${nodeKey(expression)}`;
      if (!lines.has(line)) lines.set(line, lines.size);
      visited.set(expression, lines.get(line) as number);
    }
    return visited.get(expression) as number;
  };
  const definitions: string[] = [];
  for (const name of reached) {
    const { type, nullable, initial, update, merge } = slots.find((slot) => slot.name === name) as Slot;
    definitions.push(dataKey([type, nullable, initial, visit(update), visit(merge)]));
  }
  return { text: [...definitions, ...lines.keys()].join("\n"), inputs };
}

/**
 * Describing each slot of a large buffer would take quadratic time. So a slot whose merge has more nodes than this is
 * shared only with uses of the very same `Slot` object.
 */
const MAX_DESCRIBED_SIZE = 1000;

const signatures = new WeakMap<Slot, Signature>();

function signatureOf(slot: Slot, slots: readonly Slot[]): Signature {
  if (!signatures.has(slot)) signatures.set(slot, describe(slot, slots));
  return signatures.get(slot) as Signature;
}

export function share(stage: StagePlan): StagePlan {
  const ids = new ExpressionIds();
  const byText = new Map<string, Map<string, number>>();
  const slots: PlannedSlot[] = [];
  const moved = stage.slots.map((planned) => {
    const { declaration, guard, inputs } = stage.uses[planned.use];
    const signature =
      planned.slot.merge.size > MAX_DESCRIBED_SIZE
        ? { text: `${objectNumber(planned.slot)}`, inputs: [...inputs.keys()] }
        : signatureOf(planned.slot, declaration.slots);
    const indexes = byText.get(signature.text) ?? new Map<string, number>();
    const key = `${guardKey(guard, ids)} ${signature.inputs.map((index) => ids.of(inputs[index]))}`;
    const index = planned.slot.isTracked ? slots.length : (indexes.get(key) ?? slots.length);
    indexes.set(key, index);
    byText.set(signature.text, indexes);
    const known = slots[index];
    slots[index] = known
      ? { ...(planned.slot.block && !known.slot.block ? planned : known), names: [...known.names, ...planned.names] }
      : planned;
    return index;
  });
  return {
    ...stage,
    slots,
    uses: stage.uses.map((use) => ({ ...use, slots: use.slots.map((index) => moved[index]) })),
  };
}

export const SHARE_BUFFERS: Rule<PhysicalPlan> = { name: "shared buffers", apply: (plan) => mapStages(plan, share) };
