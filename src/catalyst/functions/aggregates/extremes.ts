import { isRowList } from "../../../runtime/aggregates/imperative/lists.js";
import { addTopN, mergeTopN, topNValues } from "../../../runtime/aggregates/imperative/top-n.js";
import { arrayType, BOOLEAN, INT } from "../../../runtime/types.js";
import { trackTopN } from "../../../runtime/windows/trackers/ranks.js";
import { and, isNotNull, isNull, or, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { argumentAs, constantArgument, typeMismatch } from "../../types/coercion.js";
import { type Comparison, compare } from "../../types/comparison.js";
import type { AggregateCallSite, AggregateDeclaration } from "../declaration.js";
import { allPresent, imperative, inputsOf, slotName } from "./formula.js";

/** Keeps the inputs of the row whose last input beats that of every row before it, and gives the first of them. */
function best(
  site: AggregateCallSite,
  beats: Comparison,
  inputs = site.args,
): ReturnType<AggregateDeclaration["bind"]> {
  // A file's text that stands for a number or a date is compared by its value. The slot keeps the text, so that a state
  // is the same whatever the column's spelling.
  const order = site.orderOf?.(inputs[inputs.length - 1]);
  const keyOf = order?.key ?? ((value: Expression): Expression => value);
  const values = inputsOf(inputs);
  const names = inputs.map(({ type }, at) => slotName(at < inputs.length - 1 ? "value" : "best", type, true));
  const last = names[names.length - 1];
  const [key, own, other] = [values[values.length - 1], last.own, last.other].map(keyOf);
  const wins = (candidate: Expression): Expression => or([isNull(own), compare(beats, candidate, own)]);
  const [rowWins, otherWins] = [wins(key), and([isNotNull(other), wins(other)])];
  const slots = names.map((name, at) =>
    name.define({
      initial: null,
      ignoresOrder: inputs.length === 1,
      update: when(rowWins, values[at], name.own),
      merge: when(otherWins, name.other, name.own),
    }),
  );
  const result = order && inputs.length === 1 ? order.result(last.own) : names[0].own;
  return { inputs, body: { guard: allPresent([key]), slots, result } };
}

const MAX_TOP_N = 100_000;

/** `min_by` or `max_by` with a count. `sign` is 1 to keep the least keys, and -1 for the greatest. */
function topN(site: AggregateCallSite, sign: number): ReturnType<AggregateDeclaration["bind"]> {
  const count = constantArgument(site, 2, INT) as number;
  if (!(count >= 1 && count <= MAX_TOP_N)) throw typeMismatch(site, `needs a count from 1 to ${MAX_TOP_N}.`);
  const [value, given] = site.args;
  const inputs = [site.orderOf?.(given)?.key(given) ?? given, value];
  const constants = [count, sign];
  const pair = inputsOf(inputs);
  const body = imperative(pair, allPresent([pair[0]]), {
    add: addTopN,
    addConstants: constants,
    merge: mergeTopN,
    mergeConstants: constants,
    evaluate: topNValues,
    constants,
    track: trackTopN,
    check: { run: isRowList, constants: [inputs.map(({ type }) => type)] },
    type: arrayType(value.type),
    nullable: true,
  });
  return { inputs, body };
}

const extreme = (name: string, beats: Comparison, summary: string, result: string): AggregateDeclaration => ({
  kind: "aggregate",
  names: [name],
  arity: [1, 1],
  ignoresDuplicates: true,
  picksValue: true,
  doc: { syntax: "x", summary, types: "any → the same type", example: [`${name}(x)`, result] },
  bind: (site) => best(site, beats),
});

const extremeBy = (name: string, beats: Comparison, which: string, result: string): AggregateDeclaration => ({
  kind: "aggregate",
  names: [name],
  arity: [2, 3],
  picksValue: true,
  doc: {
    syntax: "value, key[, count]",
    summary: `The value of the row with the ${which} key; of tied rows, the last. With a count of up to 100,000: an array of so many rows' values, the best first.`,
    types: "any, any, constant int → the type of `value`, or an array of it",
    nulls: "Rows with a NULL key are skipped. NULL if none is left.",
    example: [`${name}(g, x)`, result],
  },
  bind: (site) => (site.args.length === 2 ? best(site, beats) : topN(site, beats === "<=" ? 1 : -1)),
});

const logical = (
  names: readonly string[],
  beats: Comparison,
  summary: string,
  result: string,
): AggregateDeclaration => ({
  kind: "aggregate",
  names,
  arity: [1, 1],
  doc: { syntax: "condition", summary, types: "boolean → boolean", example: [`${names[0]}(x > 2)`, result] },
  bind: (site) => best(site, beats, [argumentAs(site, 0, BOOLEAN)]),
});

export const EXTREMES: readonly AggregateDeclaration[] = [
  extreme("min", "<", "The least value.", "1"),
  extreme("max", ">", "The greatest value. NaN is greater than any other number.", "5"),
  extremeBy("min_by", "<=", "least", "a"),
  extremeBy("max_by", ">=", "greatest", "b"),
  logical(["bool_and", "every"], "<", "Whether every value is true.", "false"),
  logical(["bool_or", "any", "some"], ">", "Whether some value is true.", "true"),
];
