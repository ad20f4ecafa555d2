// An aggregate without slots is replaceable: its result is an expression of other aggregates.
import { and, conjuncts } from "./build.js";
import { type Expression, type ExpressionOf, KIND_BITS, node } from "./expression.js";
import { type Rewrite, topDown } from "./traverse.js";

export const isReplaceable = (aggregate: ExpressionOf<"aggregate">): boolean => aggregate.function.slots.length === 0;

/** What an aggregate stands for, over its actual inputs. Its FILTER goes to each aggregate inside. */
export function replacementOf({ function: { result }, args }: ExpressionOf<"aggregate">): Expression {
  const substitute = topDown((expression) => (expression.kind === "input" ? args[expression.index] : undefined));
  return topDown((expression) => {
    if (expression.kind !== "aggregate") return undefined;
    const inner = expression.args.map(substitute);
    const filter = and([args[args.length - 1], inner[inner.length - 1]].flatMap(conjuncts));
    return node({ ...expression, args: [...inner.slice(0, -1), filter] });
  })(result);
}

/** A rewrite that replaces each replaceable aggregate that `applies` picks with what it stands for. */
export function replacing(applies: (aggregate: ExpressionOf<"aggregate">) => boolean): Rewrite {
  const replace = topDown((part): Expression | undefined => {
    if (part.kind !== "aggregate") return undefined;
    return isReplaceable(part) && applies(part) ? replace(replacementOf(part)) : part;
  }, KIND_BITS.aggregate);
  return replace;
}
