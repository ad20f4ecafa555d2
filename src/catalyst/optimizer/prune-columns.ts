import { collect } from "../expressions/traverse.js";
import { expressionsOf, type LogicalPlan, type Named, type Operator } from "../plans/logical.js";
import type { Rule } from "./rule.js";

/** The operator without the columns that nothing reads, or undefined if it then has no effect. */
function prune(operator: Operator, needed: ReadonlySet<number>): Operator | undefined {
  const isNeeded = ({ attribute }: Named): boolean => needed.has(attribute.id);
  if (operator.kind === "aggregate") return { ...operator, aggregates: operator.aggregates.filter(isNeeded) };
  if (operator.kind !== "project" && operator.kind !== "window") return operator;
  const columns = operator.columns.filter(isNeeded);
  return columns.length > 0 ? { ...operator, columns } : undefined;
}

/** Computes, and reads from a table, only the columns that lead to the result. */
export const PRUNE_COLUMNS: Rule<LogicalPlan> = {
  name: "column pruning",
  apply({ source, operators, output }) {
    const needed = new Set(output.map(({ attribute }) => attribute.id));
    const kept: Operator[] = [];
    for (const operator of operators.toReversed()) {
      const pruned = prune(operator, needed);
      if (!pruned) continue;
      kept.push(pruned);
      for (const { id } of collect(expressionsOf(pruned), "attribute")) needed.add(id);
    }
    const attributes =
      source.kind === "table" ? source.attributes.filter(({ id }) => needed.has(id)) : source.attributes;
    return { source: { ...source, attributes }, operators: kept.reverse(), output };
  },
};
