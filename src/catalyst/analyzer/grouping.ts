// GROUP BY: finding the keys, and splitting expressions into what is computed before, by and after the aggregation.

import { SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { BIGINT, INT } from "../../runtime/types.js";
import { exact } from "../../runtime/values/exact.js";
import { int, literal, nullOf } from "../expressions/build.js";
import type { Attribute, Expression, ExpressionOf } from "../expressions/expression.js";
import { contains, type Rewrite, readsAny, topDown } from "../expressions/traverse.js";
import type { GroupingSets } from "../functions/declaration.js";
import type { GroupBy, SelectItem } from "../parser/syntax.js";
import type { Named, NamedAggregate, Unary } from "../plans/logical.js";
import type { Analysis } from "./analysis.js";
import { type Item, ordinalOf } from "./items.js";
import { Resolver } from "./resolve.js";
import type { NameSyntax, Scope } from "./scope.js";
import { findHidden, MissingColumn } from "./scope.js";

/** A grouping set's id is a bigint with a bit for each key. */
const MAX_SET_KEYS = 63;

/** A name in a key is a column, or failing that an item's alias. A number is the position of an item. */
export function resolveKeys(
  analysis: Analysis,
  { keys }: GroupBy,
  items: readonly SelectItem[],
  scope: Scope,
): Expression[] {
  const itemCalled = ({ parts }: NameSyntax): SelectItem | undefined =>
    items.find(({ alias }) => parts.length === 1 && alias?.toLowerCase() === parts[0].toLowerCase());
  const columnOnly: Scope["find"] = (name) => {
    const column = scope.find(name);
    if (column || !itemCalled(name) || findHidden(scope, name)) return column;
    throw new MissingColumn(
      "UNSUPPORTED_FEATURE",
      "A query cannot group by an item that uses another item's alias.",
      name,
    );
  };
  const resolver = new Resolver(analysis, { ...scope, find: columnOnly });
  const aliased = (name: NameSyntax): Expression | undefined => {
    const item = itemCalled(name);
    return item && resolver.value(item.value);
  };
  const withAliases = new Resolver(analysis, { ...scope, find: (name) => scope.find(name) ?? aliased(name) });
  return keys.map((syntax) => {
    const at = ordinalOf(syntax, items.length, "GROUP");
    if (at !== undefined && items.some(({ value }) => value.kind === "resolved")) {
      throw new SinterError("STAR_GROUP_BY_POS", "With a star in SELECT, group by names, not positions.", syntax);
    }
    const key = at === undefined ? withAliases.value(syntax) : resolver.value(items[at].value);
    if (contains(key, "aggregate")) {
      throw new SinterError(
        at === undefined ? "GROUP_BY_AGGREGATE" : "GROUP_BY_POS_AGGREGATE",
        "A query cannot group by an aggregate.",
        syntax,
      );
    }
    if (contains(key, "window"))
      throw new SinterError("UNSUPPORTED_EXPR_FOR_OPERATOR", "A query cannot group by a window function.", syntax);
    return key;
  });
}

/** GROUP BY ALL groups by every item that holds no aggregate. */
export const allKeys = (items: readonly Item[], generated: ReadonlySet<number>): Expression[] =>
  items
    .map(({ expression }) => expression)
    .filter(
      (expression) =>
        !contains(expression, "aggregate") && !contains(expression, "window") && !readsAny(expression, generated),
    );

export class Grouping {
  readonly groupingSets: GroupingSets | undefined;
  readonly #keys = new Map<number, Named>();
  readonly #aggregates = new Map<number, NamedAggregate>();
  readonly #sets: readonly (readonly number[])[] | undefined;

  constructor(
    private readonly analysis: Analysis,
    keys: readonly Expression[],
    sets?: GroupBy["sets"],
  ) {
    const ids = keys.map(analysis.ids.of);
    for (const [at, expression] of keys.entries()) {
      const name = expression.kind === "attribute" ? expression.name : "key";
      const nullable = expression.nullable || sets !== undefined;
      if (!this.#keys.has(ids[at]))
        this.#keys.set(ids[at], {
          expression,
          attribute: analysis.attribute(name, { type: expression.type, nullable }),
        });
    }
    if (!sets) return;
    if (this.#keys.size > MAX_SET_KEYS)
      throw new SinterError("GROUPING_SIZE_LIMIT_EXCEEDED", `Grouping sets can have at most ${MAX_SET_KEYS} keys.`);
    this.#sets = sets.map((set) => set.map((at) => ids[at]));
    const order = [...this.#keys.keys()];
    const id = analysis.attribute("grouping_id", { type: BIGINT, nullable: false });
    this.groupingSets = { id, keyCount: order.length, indexOfKey: (key) => order.indexOf(analysis.ids.of(key)) };
  }

  /** The ids of the columns that come into being above the aggregation: those of generators. */
  readonly later = new Set<number>();

  isKey(expression: Expression): boolean {
    return this.#keys.has(this.analysis.ids.of(expression));
  }

  /**
   * Rewrites the expression to read the aggregation's output, and registers its aggregates. `ungrouped` makes the error
   * for a column that is neither in a key nor in an aggregate.
   */
  overGroups(root: Expression, ungrouped: (column: string, span: Span | undefined) => SinterError): Expression {
    const { ids, spans } = this.analysis;
    const rewrite: Rewrite = topDown((expression) => {
      if (expression.kind === "aggregate") return this.#aggregateAttribute(expression);
      // A literal inside a function's tree is not the user's, even if it equals a key.
      const key = expression.kind === "literal" && expression !== root ? undefined : this.#keys.get(ids.of(expression));
      if (key || expression.kind !== "attribute" || expression.id === this.groupingSets?.id.id) return key?.attribute;
      if (this.later.has(expression.id) || this.analysis.parameters.has(expression.id)) return expression;
      throw ungrouped(expression.name, spans.get(expression));
    });
    return rewrite(root);
  }

  #aggregateAttribute(expression: ExpressionOf<"aggregate">): Attribute {
    const id = this.analysis.ids.of(expression);
    if (!this.#aggregates.has(id)) {
      const attribute = this.analysis.attribute(expression.function.name, expression);
      this.#aggregates.set(id, { attribute, expression, ordinal: this.#aggregates.size });
    }
    return (this.#aggregates.get(id) as NamedAggregate).attribute;
  }

  /** To be called once every expression has been lifted. */
  operators(): Unary[] {
    const keys = [...this.#keys.values()];
    const aggregates = [...this.#aggregates.values()];
    if (!this.#sets || !this.groupingSets) return [{ kind: "aggregate", keys, aggregates }];
    const { id: setId } = this.groupingSets;
    // In `sum(grouping(a))`, the set's id must come from the aggregation's input, not from its output.
    const reading = (id: Expression): NamedAggregate[] => {
      const replace = topDown((part) => (part.kind === "attribute" && part.id === setId.id ? id : undefined));
      return aggregates.map((named) => ({
        ...named,
        expression: replace(named.expression) as ExpressionOf<"aggregate">,
      }));
    };
    // The grand total alone is a query without keys, which has a row even for no input.
    if (keys.length === 0 && this.#sets.length === 1) {
      const zero = literal(0, BIGINT);
      return [
        { kind: "aggregate", keys, aggregates: reading(zero) },
        { kind: "project", columns: [{ attribute: setId, expression: zero }] },
      ];
    }
    // Each row is repeated for each set, with NULL for the keys that the set lacks. The set's position is a key too, so
    // a set that is listed twice gives its groups twice.
    const rows = this.#sets.map((set, index) => {
      const has = [...this.#keys.keys()].map((id) => set.includes(id));
      const id = has.reduce((bits, isIn) => 2n * bits + (isIn ? 0n : 1n), 0n);
      return [
        ...keys.map(({ expression }, at) => (has[at] ? expression : nullOf(expression.type))),
        literal(exact(id), BIGINT),
        int(index),
      ];
    });
    const outputs = [
      ...keys.map(({ attribute }) => attribute),
      setId,
      this.analysis.attribute("set", { type: INT, nullable: false }),
    ];
    const attributes = outputs.map((output) => this.analysis.attribute(output.name, output));
    return [
      { kind: "expand", attributes, rows, isGroupingSets: true },
      {
        kind: "aggregate",
        keys: outputs.map((attribute, at) => ({ attribute, expression: attributes[at] })),
        aggregates: reading(attributes[keys.length]),
      },
    ];
  }
}
