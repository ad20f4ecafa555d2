// The general way to remove a subquery's references to the outer query, from Neumann and Kemper, "Unnesting Arbitrary
// Queries" (2015). The **domain** is the distinct outer values that the subquery reads. It is pushed down to the
// subquery's tables, and each operator above then works on the rows of each of its values apart.

import { SinterError } from "../../runtime/errors.js";
import { and, coalesce, conjuncts, TRUE } from "../expressions/build.js";
import { nullSafeEquality } from "../expressions/equality.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { substitution } from "../expressions/traverse.js";
import type { Attributes } from "../plans/joins.js";
import { joinOf } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { attributesOf, plan } from "../plans/logical.js";
import { mapExpressions } from "../plans/traverse.js";
import type { OuterReferences } from "./outer-references.js";
import type { Keyed } from "./per-key.js";
import { groupedByKeys, joinedWithTotals, limitedByKeys, partitionedByKeys } from "./per-key.js";

const sameKeys = (a: readonly Expression[], b: readonly Expression[]): Expression[] =>
  a.map((key, at) => nullSafeEquality(key, b[at]));

export class DomainPusher {
  /** The domain's columns in each buffer that depends on it. */
  readonly #bufferKeys = new Map<number, readonly Attribute[]>();

  /** `domain` makes a new plan for the domain each time. */
  constructor(
    private readonly attributes: Attributes,
    private readonly outer: OuterReferences,
    private readonly domain: () => Keyed,
  ) {}

  /** The node's rows for every value of the domain, with that value as their keys. */
  push(node: LogicalPlan): Keyed {
    const { attributes } = this;
    if (!this.outer.isUnder(node)) {
      const domain = this.domain();
      return { plan: joinOf(attributes, { type: "inner", condition: TRUE }, node, domain.plan), keys: domain.keys };
    }
    switch (node.kind) {
      case "join":
        return this.#throughJoin(node);
      case "union":
        return this.#throughUnion(node);
      case "with":
        return this.#throughWith(node);
      case "buffered": {
        const added = (this.#bufferKeys.get(node.buffer) ?? []).map((source) => ({
          attribute: this.#like(source),
          source,
        }));
        return { plan: plan({ ...node, columns: [...node.columns, ...added] }), keys: attributesOf(added) };
      }
      case "recursive":
        throw new SinterError(
          "UNSUPPORTED_FEATURE",
          "A recursive query cannot read the columns of an enclosing query.",
        );
      default:
        return this.#throughUnary(node);
    }
  }

  #like(value: Expression): Attribute {
    return this.attributes.attribute("outer", value);
  }

  /** The node, reading `keys` in place of the outer columns. */
  #bound(node: LogicalPlan, keys: readonly Expression[]): LogicalPlan {
    return mapExpressions(node, substitution(this.outer.columns.map((column, at) => [column, keys[at]])));
  }

  #throughUnary(given: LogicalPlan): Keyed {
    const { attributes } = this;
    const input = this.push(given.children[0]);
    const node = this.#bound(given, input.keys);
    if (node.kind === "window") return partitionedByKeys(node, input);
    if (node.kind === "limit") return limitedByKeys(attributes, node, input);
    if (node.kind !== "aggregate") return { plan: plan(node, input.plan), keys: input.keys };
    if (node.keys.length > 0) return groupedByKeys(attributes, node, input);
    const domain = this.domain();
    const matching = (keys: readonly Expression[]): Expression => and(sameKeys(domain.keys, keys));
    return { plan: joinedWithTotals(attributes, domain.plan, node, input, matching), keys: domain.keys };
  }

  /** Both sides get the domain only where they must, and then meet on it. */
  #throughJoin(given: PlanOf<"join">): Keyed {
    const [leftChild, rightChild] = given.children;
    const isInner = given.type === "inner" && !given.nearest;
    const needsRight = given.type === "full" || this.outer.isUnder(rightChild);
    const needsLeft = !isInner || !needsRight || this.outer.isUnder(leftChild);
    const left = needsLeft ? this.push(leftChild) : undefined;
    const right = needsRight ? this.push(rightChild) : undefined;
    const { keys } = (left ?? right) as Keyed;
    const node = this.#bound(given, keys) as PlanOf<"join">;
    const condition = and([...(left && right ? sameKeys(left.keys, right.keys) : []), ...conjuncts(node.condition)]);
    const children = [left?.plan ?? leftChild, right?.plan ?? rightChild];
    if (node.type !== "full" || !right) return { plan: plan({ ...node, condition }, ...children), keys };

    // A row of a full join has the domain on one side at least.
    const added = ([...keys, ...right.keys] as Attribute[]).map((source) => ({
      attribute: this.attributes.attribute("outer", { type: source.type, nullable: true }),
      source,
    }));
    const join = plan({ ...node, condition, padded: [...node.padded, ...added] }, ...children);
    const columns = keys.map((_, at) => {
      const expression = coalesce([added[at].attribute, added[keys.length + at].attribute]);
      return { attribute: this.#like(expression), expression };
    });
    return { plan: plan({ kind: "project", columns }, join), keys: attributesOf(columns) };
  }

  #throughUnion(node: PlanOf<"union">): Keyed {
    const inputs = node.children.map((child) => this.push(child));
    const bindings = inputs.map(({ keys }) => substitution(this.outer.columns.map((column, at) => [column, keys[at]])));
    const columns = node.columns.map((column) => ({
      ...column,
      inputs: column.inputs.map((input, child) => bindings[child](input)),
    }));
    const added = this.outer.columns.map(({ type }, at) => ({
      attribute: this.attributes.attribute("outer", { type, nullable: true }),
      inputs: inputs.map(({ keys }) => keys[at]),
    }));
    const union = plan({ ...node, columns: [...columns, ...added] }, ...inputs.map((input) => input.plan));
    return { plan: union, keys: attributesOf(added) };
  }

  #throughWith(node: PlanOf<"with">): Keyed {
    let [definition] = node.children;
    if (this.outer.isUnder(definition)) {
      const pushed = this.push(definition);
      this.#bufferKeys.set(node.buffer, pushed.keys as Attribute[]);
      definition = pushed.plan;
    }
    const body = this.push(node.children[1]);
    return { plan: plan(node, definition, body.plan), keys: body.keys };
  }
}
