import { BIGINT, BOOLEAN } from "../../../runtime/types.js";
import { coalesce, isNull, literal, retype } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { argumentAs } from "../../types/coercion.js";
import type { AggregateBody, AggregateDeclaration } from "../declaration.js";
import { allPresent, COUNT_SLOT, input, inputsOf, N } from "./formula.js";

const COUNTING = { slots: [COUNT_SLOT], result: retype(N.own, BIGINT) };

/** `count(*)`, for the operators that the analyzer makes itself. */
export const COUNTING_BODY: AggregateBody = { ...COUNTING, guard: [] };

export const COUNT: AggregateDeclaration = {
  kind: "aggregate",
  names: ["count"],
  arity: [1, Infinity],
  doc: {
    syntax: "* | x[, ...]",
    summary: "The number of rows, or of those in which no argument is NULL.",
    types: "any, ... → bigint",
    nulls: "0 for no rows.",
    example: ["count(y, x)", "4"],
  },
  columnName: (args) => `count(${args.join() === "*" ? 1 : args.join(", ")})`,
  bind: ({ args }) => ({ inputs: args, body: { ...COUNTING, guard: allPresent(inputsOf(args)) } }),
};

export const COUNT_IF: AggregateDeclaration = {
  kind: "aggregate",
  names: ["count_if"],
  arity: [1, 1],
  doc: {
    syntax: "condition",
    summary: "The number of rows for which the condition is true.",
    types: "boolean → bigint",
    nulls: "0 for no rows.",
    example: ["count_if(x > 2)", "3"],
  },
  bind: (site) => ({ inputs: [argumentAs(site, 0, BOOLEAN)], body: { ...COUNTING, guard: [input(0, BOOLEAN)] } }),
};

/**
 * One field of the row in `count((a, b))`, as two values that are never NULL: whether it is NULL, and its value or a
 * filler. The row then always counts, and DISTINCT can still tell rows apart.
 */
export function neverNull(value: Expression): Expression[] {
  const { type } = value;
  const filler = type.kind === "array" ? [] : type.kind === "string" ? "" : type.kind === "boolean" ? false : 0;
  return type.kind === "void" ? [isNull(value)] : [isNull(value), coalesce([value, literal(filler, type)])];
}
