// How many rows each node gives. The tables' sizes are all that is known, so the rest is the textbook's guesses. No
// answer depends on them.

import { and } from "../expressions/build.js";
import { equalityOf } from "../expressions/equality.js";
import type { Attribute, Expression } from "../expressions/expression.js";
import { collect } from "../expressions/traverse.js";
import { joinKeys } from "../plans/join-keys.js";
import { KEEPS_UNMATCHED, SIDES } from "../plans/joins.js";
import type { LogicalPlan, PlanOf } from "../plans/logical.js";
import { nodesOf, renamesOf } from "../plans/traverse.js";

/** The share of rows that a condition lets through. */
export function selectivity(condition: Expression): number {
  const shares = (): number[] => condition.args.map(selectivity);
  if (condition.kind === "and") return shares().reduce((all, share) => all * share, 1);
  if (condition.kind === "or") return 1 - shares().reduce((none, share) => none * (1 - share), 1);
  if (condition.kind === "literal") return Number(condition.value === true);
  if (condition.kind === "isNotNull") return 0.95;
  if (condition.kind === "in") return Math.min(0.1 * condition.values.size, 0.5);
  if (condition.kind === "isNull" || equalityOf(condition)) return 0.1;
  if (condition.kind !== "call") return 0.5;
  if (condition.name === "not") return 1 - shares()[0];
  return condition.args.some(({ type }) => type.kind === "string") ? 0.2 : 0.4;
}

/**
 * The share of all pairs that have equal keys. A key is taken to be unique in the smallest table that has it, so each
 * of `domains` is that table's size. Several keys together are no more selective than one that is unique in a side.
 */
export function keySelectivity(domains: readonly number[], largestDomain: number): number {
  const product = domains.reduce((all, domain) => all * domain, 1);
  return 1 / Math.max(Math.min(product, largestDomain), ...domains, 1);
}

export class Estimator {
  readonly #rows = new Map<LogicalPlan, number>();
  /** By attribute: the most distinct values that it can have. Filters do not lower it. */
  readonly #domains = new Map<number, number>();
  readonly #buffers = new Map<number, LogicalPlan>();

  constructor(root: LogicalPlan) {
    for (const node of nodesOf(root))
      if (node.kind === "with" || node.kind === "recursive") this.#buffers.set(node.buffer, node.children[0]);
  }

  rows(root: LogicalPlan): number {
    for (const node of nodesOf(root, (own) => (this.#rows.has(own) ? [] : own.children))) {
      if (this.#rows.has(node)) continue;
      this.#rows.set(node, Math.max(this.#rowsOf(node), 1));
      this.#noteDomains(node);
    }
    return this.#rows.get(root) as number;
  }

  /** Of an expression over nodes whose rows have been asked for. */
  domain(value: Expression): number {
    return Math.max(1, ...collect([value], "attribute").map(({ id }) => this.#domains.get(id) ?? 1));
  }

  #rowsOf(node: LogicalPlan): number {
    const inputs = node.children.map((child) => this.rows(child));
    switch (node.kind) {
      case "scan":
        return node.size;
      case "values":
        return node.rows.length;
      case "range":
        return node.count;
      case "buffered":
        return this.rows(this.#buffers.get(node.buffer) as LogicalPlan);
      case "filter":
        return inputs[0] * selectivity(node.condition);
      case "aggregate":
      case "mergeGroups":
        return Math.min(
          inputs[0],
          node.keys.reduce((groups, { expression }) => groups * Math.ceil(this.domain(expression) / 4), 1),
        );
      case "limit":
        return Math.min(inputs[0], node.limit);
      case "expand":
        return inputs[0] * node.rows.length;
      case "generate":
      case "recursive":
        return inputs[0] * 4;
      case "union":
        return inputs.reduce((sum, rows) => sum + rows);
      case "join":
        return node.estimate?.output ?? this.#joinRows(node, inputs[0], inputs[1]);
      default:
        return inputs[inputs.length - 1];
    }
  }

  #joinRows(join: PlanOf<"join">, left: number, right: number): number {
    const { keys, residual } = joinKeys(join);
    const domains = keys.map((key) => SIDES.map((side) => this.domain(key[side])));
    const largest = Math.min(...[0, 1].map((side) => Math.max(1, ...domains.map((own) => own[side]))));
    const share =
      keySelectivity(
        domains.map((own) => Math.min(...own)),
        largest,
      ) * selectivity(and(residual));
    const pairs = left * right * share;
    if (join.type === "semi") return Math.min(left, pairs);
    if (join.type === "anti") return left / 2;
    if (join.type === "mark" || join.type === "single" || join.nearest) return left;
    return Math.max(pairs, ...KEEPS_UNMATCHED[join.type].map((side) => (side === "left" ? left : right)));
  }

  #noteDomains(node: LogicalPlan): void {
    const rows = this.#rows.get(node) as number;
    const note = ({ id }: Attribute, domain: number): void => void this.#domains.set(id, domain);
    for (const { attribute, source } of renamesOf(node)) note(attribute, this.#domains.get(source.id) ?? rows);
    if (node.kind === "project")
      for (const { attribute, expression } of node.columns) note(attribute, this.domain(expression));
    for (const attribute of node.output) if (!this.#domains.has(attribute.id)) note(attribute, rows);
  }
}
