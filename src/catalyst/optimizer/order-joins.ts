// Puts inner joins in the order that is estimated to make the fewest rows. It tries every order of few tables, and for
// many takes the cheapest join again and again.
//
//   (a × c) ⋈ b on a.k = b.k AND b.j = c.j    →    (b ⋈ c on b.j = c.j) ⋈ a on a.k = b.k
//
// It would be wrong to move a condition that can fail below a join that came before it. Those go above all the joins.

import { and, conjuncts } from "../expressions/build.js";
import { equalityOf, lenient } from "../expressions/equality.js";
import type { Expression } from "../expressions/expression.js";
import { ExpressionIds } from "../expressions/identity.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { filtered, plan } from "../plans/logical.js";
import { idsRead, mapChildren, nodesOf, transformUp } from "../plans/traverse.js";
import { compare } from "../types/comparison.js";
import { Estimator, keySelectivity, selectivity } from "./estimate.js";
import type { Rule } from "./rule.js";

const MOST_TRIED_IN_FULL = 8;

const isInner = (node: LogicalPlan): node is PlanOf<"join"> =>
  node.kind === "join" && node.type === "inner" && !node.nearest;

/** Some of the inputs, joined. */
interface Part {
  readonly inputs: ReadonlySet<number>;
  /** For each class of equal values that it has: one of them. All that it has are known to be equal. */
  readonly keys: ReadonlyMap<EqualValues, Expression>;
  readonly rows: number;
  /** Joins without any condition. Fewer of them beat any cost. */
  readonly products: number;
  readonly cost: number;
  readonly plan: () => LogicalPlan;
}

/** Values that the conditions make equal. Each reads one input. */
interface EqualValues {
  readonly members: Expression[];
  domain: number;
}

/** A condition that is not of a class. */
interface Test {
  readonly condition: Expression;
  readonly inputs: readonly number[];
}

const isBetter = (a: Part, b: Part | undefined): boolean =>
  !b || a.products < b.products || (a.products === b.products && a.cost < b.cost);

class JoinGraph {
  readonly #inputOf = new Map<number, number>();
  readonly #classes: readonly EqualValues[];
  readonly #tests: Test[] = [];

  constructor(
    private readonly inputs: readonly LogicalPlan[],
    conditions: readonly Expression[],
    private readonly estimator: Estimator,
  ) {
    for (const [at, input] of inputs.entries()) {
      estimator.rows(input);
      for (const { id } of input.output) this.#inputOf.set(id, at);
    }
    const ids = new ExpressionIds();
    const classes = new Map<number, EqualValues>();
    for (const condition of conditions) {
      const equality = equalityOf(condition);
      if (
        !equality ||
        equality.isNullSafe ||
        equality.operands.some((value) => this.#inputsRead(value).length !== 1) ||
        this.#inputsRead(condition).length < 2
      ) {
        this.#tests.push({ condition, inputs: this.#inputsRead(condition) });
        continue;
      }
      const [a, b] = equality.operands.map(
        (value) => classes.get(ids.of(value)) ?? { members: [value], domain: estimator.domain(value) },
      );
      const merged = a === b ? a : { members: [...a.members, ...b.members], domain: Math.min(a.domain, b.domain) };
      for (const member of merged.members) classes.set(ids.of(member), merged);
    }
    this.#classes = [...new Set(classes.values())];
  }

  parts(): Part[] {
    return this.inputs.map((input, at) => {
      const keys = new Map<EqualValues, Expression>();
      const own = this.#tests
        .filter(({ inputs }) => inputs.length < 2 && (inputs[0] ?? 0) === at)
        .map(({ condition }) => condition);
      for (const values of this.#classes) {
        const [first, ...rest] = values.members.filter((member) => this.#inputsRead(member)[0] === at);
        if (first) keys.set(values, first);
        own.push(...rest.map((member) => compare("=", first, member)));
      }
      const node = filtered(input, own);
      return { inputs: new Set([at]), keys, rows: this.estimator.rows(node), products: 0, cost: 0, plan: () => node };
    });
  }

  joined(left: Part, right: Part): Part {
    const inputs = new Set([...left.inputs, ...right.inputs]);
    const shared = [...left.keys.keys()].filter((values) => right.keys.has(values));
    const isNew = (test: Test): boolean =>
      test.inputs.every((at) => inputs.has(at)) &&
      [left, right].every((part) => test.inputs.some((at) => part.inputs.has(at)));
    const tests = this.#tests.filter(isNew).map(({ condition }) => condition);
    const smaller = Math.min(left.rows, right.rows);
    const largestDomain = Math.min(
      ...[left, right].map(({ keys }) =>
        Math.max(...shared.map((values) => this.estimator.domain(keys.get(values) as Expression))),
      ),
    );
    const equalities = tests.filter(equalityOf);
    const domains = [...shared.map(({ domain }) => domain), ...equalities.map(() => smaller)];
    const pairs = left.rows * right.rows * keySelectivity(domains, largestDomain);
    const rows = Math.max(pairs * selectivity(and(tests.filter((test) => !equalities.includes(test)))), 1);
    const condition = (): Expression =>
      and([
        ...shared.map((values) =>
          compare("=", left.keys.get(values) as Expression, right.keys.get(values) as Expression),
        ),
        ...tests,
      ]);
    const estimate = { build: smaller, output: rows };
    return {
      inputs,
      keys: new Map([...right.keys, ...left.keys]),
      rows,
      products: left.products + right.products + Number(shared.length + tests.length === 0),
      // A row costs several times as much to build as to look up.
      cost: left.cost + right.cost + pairs + 3 * smaller + Math.max(left.rows, right.rows) / 3,
      plan: () =>
        plan(
          { kind: "join", type: "inner", condition: condition(), padded: [], build: "right", estimate },
          left.plan(),
          right.plan(),
        ),
    };
  }

  #inputsRead(expression: Expression): number[] {
    return [...new Set([...idsRead([expression])].map((id) => this.#inputOf.get(id) as number))];
  }
}

/** Dynamic programming over the sets of inputs, each of which is a bit mask. */
function bestOrder(graph: JoinGraph): Part {
  const parts = graph.parts();
  const best: Part[] = [];
  for (const [at, part] of parts.entries()) best[1 << at] = part;
  for (let set = 1; set < 1 << parts.length; set++) {
    // The earliest input stays on the left, so that a tie keeps the order that was written.
    const later = set & (set - 1);
    for (let right = later & -later; right !== 0; right = (right - later) & later) {
      const joined = graph.joined(best[set ^ right], best[right]);
      if (!best[set] || !isBetter(best[set], joined)) best[set] = joined;
    }
  }
  return best[best.length - 1];
}

function greedyOrder(graph: JoinGraph): Part {
  let parts = graph.parts();
  let options = parts.flatMap((left, at) =>
    parts.slice(at + 1).map((right) => ({ left, right, joined: graph.joined(left, right) })),
  );
  const own = ({ left, right, joined }: (typeof options)[number]): Part => ({
    ...joined,
    products: joined.products - left.products - right.products,
    cost: joined.rows,
  });
  while (parts.length > 1) {
    const { left, right, joined } = options.reduce((best, option) =>
      isBetter(own(option), own(best)) ? option : best,
    );
    const isLeft = (part: Part): boolean => part !== left && part !== right;
    parts = parts.filter(isLeft);
    options = options.filter((option) => isLeft(option.left) && isLeft(option.right));
    options.push(...parts.map((part) => ({ left: joined, right: part, joined: graph.joined(joined, part) })));
    parts.push(joined);
  }
  return parts[0];
}

function ordered(root: LogicalPlan, estimator: Estimator): LogicalPlan {
  const nodes = nodesOf(root, (node) => (isInner(node) ? node.children : []));
  const inputs = nodes.filter((node) => !isInner(node));
  if (inputs.length < 3) return root;
  const conditions = nodes.filter(isInner).flatMap(({ condition }) => conjuncts(condition));
  const failing = conditions.filter(({ fallible }) => fallible);
  // An equality that can fail is still a key, in a form that gives NULL in place of failing.
  const standIns = failing.filter(equalityOf).flatMap((condition) => lenient(condition) ?? []);
  const graph = new JoinGraph(inputs, [...conditions.filter(({ fallible }) => !fallible), ...standIns], estimator);
  return filtered((inputs.length <= MOST_TRIED_IN_FULL ? bestOrder : greedyOrder)(graph).plan(), failing);
}

export const ORDER_JOINS: Rule<LogicalPlan> = {
  name: "join order",
  apply(root) {
    const estimator = new Estimator(root);
    return transformUp(root, (node) =>
      isInner(node) ? node : mapChildren(node, (child) => ordered(child, estimator)),
    );
  },
};
