import { conjuncts, isLiteral } from "../expressions/build.js";
import type { Expression, ExpressionOf } from "../expressions/expression.js";
import { presenceTests } from "../expressions/presence.js";
import { replacing } from "../expressions/replace.js";
import { collect, topDown } from "../expressions/traverse.js";
import type { AggregateFunction } from "../functions/declaration.js";
import type { AggregateUse, PlannedSlot, StagePlan } from "../plans/physical.js";

/** An expression of aggregates, and the number that its slots are saved under. */
export interface StageEntry {
  readonly expression: Expression;
  readonly ordinal: number;
}

/** Puts guards and inputs in a standard form, so that aggregates which see the same rows get equal guards. */
function guardedInputs({
  function: declaration,
  args,
}: ExpressionOf<"aggregate">): Pick<AggregateUse, "inputs" | "guard"> {
  const inputs = args.slice(0, -1);
  const guard = [...conjuncts(args[args.length - 1])];
  for (const condition of declaration.guard) {
    const [tested] = condition.args;
    if (condition.kind !== "isNotNull" || tested.kind !== "input") {
      guard.push(...conjuncts(topDown((part) => (part.kind === "input" ? inputs[part.index] : undefined))(condition)));
      continue;
    }
    // To skip the NULLs of CASE WHEN c THEN v END is to take v where c holds.
    const value = inputs[tested.index];
    if (value.kind === "case" && value.args.length === 3 && isLiteral(value.args[2], null) && !value.args[0].fallible) {
      guard.push(...conjuncts(value.args[0]));
      inputs[tested.index] = value.args[1];
    }
    guard.push(...presenceTests(inputs[tested.index]));
  }
  const parts = guard.flatMap((condition) =>
    condition.kind === "isNotNull" ? presenceTests(condition.args[0]) : condition,
  );
  const isRepeated = (condition: Expression, at: number): boolean =>
    condition.kind === "isNotNull" &&
    parts.slice(0, at).some(({ kind, args }) => kind === "isNotNull" && args[0] === condition.args[0]);
  return { inputs, guard: parts.filter((condition, at) => !isLiteral(condition, true) && !isRepeated(condition, at)) };
}

/** Gives every aggregate slots of its own. `adapt` may put other slots in the place of those that it declares. */
export function planStage(
  entries: readonly StageEntry[],
  adapt = (declared: AggregateFunction) => declared,
): StagePlan {
  const uses: AggregateUse[] = [];
  const slots: PlannedSlot[] = [];
  const replace = replacing(() => true);
  const results = entries.map(({ expression, ordinal }) => {
    const result = replace(expression);
    for (const node of collect([result], "aggregate")) {
      const declaration = adapt(node.function);
      const indexes = declaration.slots.map((_, at) => slots.length + at);
      for (const slot of declaration.slots)
        slots.push({ use: uses.length, slot, names: [`${ordinal}.${declaration.part ?? 0}.${slot.name}`] });
      uses.push({ node, declaration, slots: indexes, ...guardedInputs(node) });
    }
    return result;
  });
  return { uses, slots, results };
}
