import type { Attribute, Expression } from "../expressions/expression.js";
import { readsAny, readsOnly } from "../expressions/traverse.js";
import type { LogicalPlan } from "../plans/logical.js";
import { expressionsOf, idsOf, nodesOf } from "../plans/traverse.js";

/** The columns of an outer query that a subquery reads, and the parts of the subquery that depend on them. */
export class OuterReferences {
  readonly #ids: ReadonlySet<number>;
  readonly #dependent = new Set<LogicalPlan>();

  constructor(
    readonly columns: readonly Attribute[],
    subquery: LogicalPlan,
  ) {
    this.#ids = idsOf(columns);
    const nodes = nodesOf(subquery);
    const buffers = new Map(nodes.flatMap((node) => (node.kind === "with" ? [[node.buffer, node.children[0]]] : [])));
    for (const node of nodes) {
      const inputs = node.kind === "buffered" ? [buffers.get(node.buffer)] : node.children;
      if (inputs.some((input) => input && this.#dependent.has(input)) || expressionsOf(node).some(this.isIn))
        this.#dependent.add(node);
    }
  }

  readonly isIn = (expression: Expression): boolean => readsAny(expression, this.#ids);

  isAllOuter(expression: Expression): boolean {
    return readsOnly(expression, this.#ids);
  }

  /** Whether the node's rows depend on the outer row. */
  isUnder(node: LogicalPlan): boolean {
    return this.#dependent.has(node);
  }
}
