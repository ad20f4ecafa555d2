import type { Attribute } from "../expressions/expression.js";
import { KIND_BITS } from "../expressions/expression.js";
import { dataKey } from "../expressions/identity.js";
import { bottomUp, collect, type Rewrite } from "../expressions/traverse.js";
import { windowArguments } from "../expressions/window-call.js";
import type { Named, Unary } from "../plans/logical.js";
import type { Analysis } from "./analysis.js";

/**
 * `extract` replaces window nodes with columns, and adds the operators that compute those. Functions of the same
 * PARTITION BY and ORDER BY share an operator, unless one reads a column that comes later.
 */
export function windowExtractor(analysis: Analysis): {
  readonly extract: Rewrite;
  readonly operators: readonly Unary[];
} {
  const operators: { kind: "window"; key: string; columns: Named[] }[] = [];
  const attributes = new Map<number, Attribute>();
  const computedBy = new Map<number, number>();
  const { ids } = analysis;
  const extract = bottomUp((expression) => {
    if (expression.kind !== "window") return expression;
    const known = attributes.get(ids.of(expression));
    if (known) return known;
    const { partitionBy, orderBy } = windowArguments(expression);
    const key = dataKey([partitionBy.map(ids.of), orderBy.map(ids.of), expression.call.orderings]);
    const earliest =
      Math.max(-1, ...collect(expression.args, "attribute").map(({ id }) => computedBy.get(id) ?? -1)) + 1;
    let at = operators.findIndex((operator, index) => index >= earliest && operator.key === key);
    if (at < 0) {
      at = operators.length;
      operators.push({ kind: "window", key, columns: [] });
    }
    const attribute = analysis.attribute(expression.call.function.name, expression);
    operators[at].columns.push({ attribute, expression });
    attributes.set(ids.of(expression), attribute);
    computedBy.set(attribute.id, at);
    return attribute;
  }, KIND_BITS.window);
  return { extract, operators };
}
