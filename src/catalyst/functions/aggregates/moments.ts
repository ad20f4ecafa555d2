import { DOUBLE } from "../../../runtime/types.js";
import type { Expression } from "../../expressions/expression.js";
import { argumentAs } from "../../types/coercion.js";
import type { AggregateDeclaration, Documentation, Slot } from "../declaration.js";
import { allPresent, COUNT_SLOT, IS_EMPTY, input, N, nullIf, slotName } from "./formula.js";
import { math } from "./math.js";
import { coMoment, higherMoments, variable } from "./moment-slots.js";

const [M2, M3, M4] = [slotName("m2"), slotName("m3"), slotName("m4")];
const X = variable("mean", input(0));
const SECOND = [COUNT_SLOT, X.slot, coMoment(M2, X, X)];
const [THIRD, FOURTH] = higherMoments(X, M2, M3, M4);

const [n, m2, m3, m4] = [N.own, M2.own, M3.own, M4.own];

const POPULATION_VARIANCE = nullIf(IS_EMPTY, math`${m2} / ${n}`);
const SAMPLE_VARIANCE = nullIf(math`${n} < 2`, math`${m2} / (${n} - 1)`);
const IS_CONSTANT = math`${m2} = 0`;

const NEEDS_TWO = "NULLs are skipped. NULL for fewer than two values.";
const NEEDS_SPREAD = "NULLs are skipped. NULL if there are no values or all are equal.";

function moment(
  names: readonly string[],
  slots: readonly Slot[],
  result: Expression,
  doc: Omit<Documentation, "syntax" | "types">,
): AggregateDeclaration {
  const body = { guard: allPresent([input(0)]), slots, result };
  return {
    kind: "aggregate",
    names,
    arity: [1, 1],
    doc: { syntax: "x", types: "numeric → double", ...doc },
    bind: (site) => ({ inputs: [argumentAs(site, 0, DOUBLE)], body }),
  };
}

export const MOMENTS: readonly AggregateDeclaration[] = [
  moment(["var_pop"], SECOND, POPULATION_VARIANCE, {
    summary: "The population variance.",
    example: ["var_pop(x)", "2.0"],
  }),
  moment(["var_samp", "variance"], SECOND, SAMPLE_VARIANCE, {
    summary: "The sample variance.",
    nulls: NEEDS_TWO,
    example: ["var_samp(x)", "2.5"],
  }),
  moment(["stddev_pop"], SECOND, math`sqrt(${POPULATION_VARIANCE})`, {
    summary: "The population standard deviation.",
    example: ["stddev_pop(x)", "1.4142135623730951"],
  }),
  moment(["stddev_samp", "stddev", "std"], SECOND, math`sqrt(${SAMPLE_VARIANCE})`, {
    summary: "The sample standard deviation.",
    nulls: NEEDS_TWO,
    example: ["stddev_samp(x)", "1.5811388300841898"],
  }),
  // Dividing step by step keeps m2³ and m2² from overflowing or vanishing.
  moment(["skewness"], [...SECOND, THIRD], nullIf(IS_CONSTANT, math`sqrt(${n}) * (${m3} / ${m2}) / sqrt(${m2})`), {
    summary: "The population skewness.",
    nulls: NEEDS_SPREAD,
    example: ["skewness(x)", "0.0"],
  }),
  moment(["kurtosis"], [...SECOND, THIRD, FOURTH], nullIf(IS_CONSTANT, math`${n} * (${m4} / ${m2}) / ${m2} - 3`), {
    summary: "The population excess kurtosis: 0 for a normal distribution.",
    nulls: NEEDS_SPREAD,
    example: ["round(kurtosis(x), 6)", "-1.3"],
  }),
];
