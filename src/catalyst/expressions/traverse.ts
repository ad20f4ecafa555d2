import type { Attribute } from "./expression.js";
import { type Expression, KIND_BITS, node } from "./expression.js";

/** The node with each child mapped; the same node if no child changed. */
export function mapArgs(expression: Expression, map: (arg: Expression) => Expression): Expression {
  let args: Expression[] | undefined;
  for (let at = 0; at < expression.args.length; at++) {
    const arg = map(expression.args[at]);
    if (arg === expression.args[at]) continue;
    args ??= [...expression.args];
    args[at] = arg;
  }
  return args ? node(expression, args) : expression;
}

/** A rewrite may be given the `KIND_BITS` that it cares for. It then skips the trees that have none of them. */
const ALL_KINDS = -1;

export type Rewrite = (expression: Expression) => Expression;

/** Applies `rule` to the children, then to the node. A shared node is visited once and stays shared. */
export function bottomUp(rule: Rewrite, kinds = ALL_KINDS): Rewrite {
  const done = new Map<Expression, Expression>();
  return function visit(expression) {
    if ((expression.kinds & kinds) === 0) return expression;
    let result = done.get(expression);
    if (result === undefined) {
      result = rule(mapArgs(expression, visit));
      done.set(expression, result);
    }
    return result;
  };
}

/** Replaces the outermost nodes for which `replacement` has something. */
export function topDown(replacement: (expression: Expression) => Expression | undefined, kinds = ALL_KINDS): Rewrite {
  const done = new Map<Expression, Expression>();
  return function visit(expression) {
    if ((expression.kinds & kinds) === 0) return expression;
    let result = done.get(expression);
    if (result === undefined) {
      result = replacement(expression) ?? mapArgs(expression, visit);
      done.set(expression, result);
    }
    return result;
  };
}

/** Each node of one kind under the roots, once, in order of appearance. Does not look inside a match. */
export function collect<Kind extends Expression["kind"]>(
  roots: readonly Expression[],
  kind: Kind,
): (Expression & { kind: Kind })[] {
  const seen = new Set<Expression>();
  const found: Expression[] = [];
  const visit = (expression: Expression): void => {
    if (!contains(expression, kind) || seen.has(expression)) return;
    seen.add(expression);
    if (expression.kind === kind) found.push(expression);
    else expression.args.forEach(visit);
  };
  roots.forEach(visit);
  return found as (Expression & { kind: Kind })[];
}

export const contains = (root: Expression, kind: Expression["kind"]): boolean => (root.kinds & KIND_BITS[kind]) !== 0;

/** The nodes, other than leaves, that are used more than once under the roots. */
export function sharedNodes(roots: readonly Expression[]): Set<Expression> {
  const seen = new Set<Expression>();
  const shared = new Set<Expression>();
  const visit = (expression: Expression): void => {
    if (expression.args.length === 0) return;
    if (seen.has(expression)) shared.add(expression);
    else {
      seen.add(expression);
      expression.args.forEach(visit);
    }
  };
  roots.forEach(visit);
  return shared;
}

export const hasSubquery = (expression: Expression): boolean => contains(expression, "subquery");

/** A rewrite that puts an expression in the place of each of some attributes. */
export function substitution(pairs: readonly (readonly [Attribute, Expression])[]): Rewrite {
  const values = new Map(pairs.map(([{ id }, value]) => [id, value]));
  return topDown((part) => (part.kind === "attribute" ? values.get(part.id) : undefined), KIND_BITS.attribute);
}

/** Whether the expression reads no attribute but those of these ids. */
export const readsOnly = (expression: Expression, ids: ReadonlySet<number>): boolean =>
  collect([expression], "attribute").every(({ id }) => ids.has(id));

export const readsAny = (expression: Expression, ids: ReadonlySet<number>): boolean =>
  collect([expression], "attribute").some(({ id }) => ids.has(id));
