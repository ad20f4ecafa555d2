// Aggregates of a pair (y, x). All skip a row in which either is NULL, and on one pair all share their slots.
import { DOUBLE } from "../../../runtime/types.js";
import { and, double, or, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { argumentAs, numericArgument } from "../../types/coercion.js";
import type { AggregateDeclaration, Documentation, Slot } from "../declaration.js";
import { COUNT } from "./count.js";
import {
  allPresent,
  COUNT_SLOT,
  IS_EMPTY,
  input,
  minus,
  N,
  nullIf,
  over,
  plus,
  slotName,
  squareRoot,
  test,
  times,
} from "./formula.js";
import { coMoment, variable } from "./moment-slots.js";
import { replacedBy } from "./replacement.js";
import { AVG } from "./sum.js";

const Y = variable("meanY", input(0));
const X = variable("meanX", input(1));
const [SXY, SXX, SYY] = [slotName("sxy"), slotName("sxx"), slotName("syy")];

const VARIANCE_OF_X = [COUNT_SLOT, X.slot, coMoment(SXX, X, X)];
const VARIANCE_OF_Y = [COUNT_SLOT, Y.slot, coMoment(SYY, Y, Y)];
const COVARIANCE = [COUNT_SLOT, X.slot, Y.slot, coMoment(SXY, Y, X)];

/** With an infinite value the slot is infinite or NaN, by where that row came. An infinite mean makes this NaN always. */
const CO_DEVIATION = plus(SXY.own, times(0, X.mean), times(0, Y.mean));

/** Covariance over variance. The counts that divide both cancel. */
const SLOPE = over(CO_DEVIATION, SXX.own);
const X_IS_CONSTANT = test(SXX.own, "===", 0);
const Y_IS_CONSTANT = test(SYY.own, "===", 0);

/** One root of the product gives exactly 1 for a perfect fit. Two roots stand in where the product leaves the range. */
const SPREAD = times(SXX.own, SYY.own);
const CORRELATION = when(
  and([test(SPREAD, ">", 1e-290), test(SPREAD, "<", Infinity)]),
  over(CO_DEVIATION, squareRoot(SPREAD)),
  over(CO_DEVIATION, squareRoot(SXX.own), squareRoot(SYY.own)),
);

const NO_PAIR = "Rows with a NULL are skipped. NULL if there is no pair";

type PairDoc = Pick<Documentation, "summary" | "example"> & Partial<Documentation>;

const pair = (name: string, doc: PairDoc, bind: AggregateDeclaration["bind"]): AggregateDeclaration => ({
  kind: "aggregate",
  names: [name],
  arity: [2, 2],
  doc: { syntax: "y, x", types: "numeric, numeric → double", nulls: `${NO_PAIR}.`, ...doc },
  bind,
});

function declared(
  name: string,
  parts: readonly (readonly Slot[])[],
  result: Expression,
  doc: PairDoc,
): AggregateDeclaration {
  const body = { guard: allPresent([input(0), input(1)]), slots: [...new Set(parts.flat())], result };
  return pair(name, doc, (site) => ({ inputs: [argumentAs(site, 0, DOUBLE), argumentAs(site, 1, DOUBLE)], body }));
}

const replaced = (
  name: string,
  by: AggregateDeclaration,
  argumentsOf: (pair: readonly Expression[]) => readonly Expression[],
  doc: PairDoc,
): AggregateDeclaration =>
  pair(name, doc, (site) => replacedBy(site, [numericArgument(site, 0), numericArgument(site, 1)], by, argumentsOf));

const wherePaired =
  (index: number) =>
  (values: readonly Expression[]): Expression[] => [when(and(allPresent(values)), values[index])];

const EXACT_MEAN = "numeric, numeric → double, or an exact decimal for a decimal";

export const REGRESSION: readonly AggregateDeclaration[] = [
  declared("regr_slope", [COVARIANCE, VARIANCE_OF_X], nullIf(X_IS_CONSTANT, SLOPE), {
    summary: "The slope of the least-squares line: the population covariance over the population variance of `x`.",
    nulls: `${NO_PAIR} or \`x\` is constant.`,
    example: ["regr_slope(y, x)", "2.0"],
  }),
  declared("regr_intercept", [COVARIANCE, VARIANCE_OF_X], nullIf(X_IS_CONSTANT, minus(Y.mean, times(SLOPE, X.mean))), {
    summary: "Where the least-squares line meets the y axis: the mean of `y` less the slope times the mean of `x`.",
    nulls: `${NO_PAIR} or \`x\` is constant.`,
    example: ["regr_intercept(y, x)", "1.0"],
  }),
  replaced("regr_count", COUNT, (values) => values, {
    summary: "The number of pairs. Rewritten to `count(y, x)`.",
    types: "numeric, numeric → bigint",
    nulls: "Rows with a NULL are skipped. 0 if there is no pair.",
    example: ["regr_count(y, x)", "4"],
  }),
  replaced("regr_avgy", AVG, wherePaired(0), {
    summary: "The mean of `y` over the pairs. Rewritten to `avg`.",
    types: EXACT_MEAN,
    example: ["regr_avgy(y, x)", "6.0"],
  }),
  replaced("regr_avgx", AVG, wherePaired(1), {
    summary: "The mean of `x` over the pairs. Rewritten to `avg`.",
    types: EXACT_MEAN,
    example: ["regr_avgx(y, x)", "2.5"],
  }),
  declared(
    "regr_r2",
    [COVARIANCE, VARIANCE_OF_X, VARIANCE_OF_Y],
    nullIf(X_IS_CONSTANT, when(Y_IS_CONSTANT, double(1), times(CORRELATION, CORRELATION))),
    {
      summary: "The coefficient of determination. 1 if `y` is constant.",
      nulls: `${NO_PAIR} or \`x\` is constant.`,
      example: ["regr_r2(y, x)", "1.0"],
    },
  ),
  declared("regr_sxx", [VARIANCE_OF_X], nullIf(IS_EMPTY, SXX.own), {
    summary: "The sum of the squared deviations of `x`.",
    example: ["regr_sxx(y, x)", "5.0"],
  }),
  declared("regr_syy", [VARIANCE_OF_Y], nullIf(IS_EMPTY, SYY.own), {
    summary: "The sum of the squared deviations of `y`.",
    example: ["regr_syy(y, x)", "20.0"],
  }),
  declared("regr_sxy", [COVARIANCE], nullIf(IS_EMPTY, CO_DEVIATION), {
    summary: "The sum of the products of the deviations.",
    example: ["regr_sxy(y, x)", "10.0"],
  }),
  declared("covar_pop", [COVARIANCE], nullIf(IS_EMPTY, over(CO_DEVIATION, N.own)), {
    summary: "The population covariance.",
    example: ["covar_pop(y, x)", "2.5"],
  }),
  declared("covar_samp", [COVARIANCE], nullIf(test(N.own, "<", 2), over(CO_DEVIATION, minus(N.own, 1))), {
    summary: "The sample covariance.",
    nulls: `${NO_PAIR} or only one.`,
    example: ["covar_samp(y, x)", "3.3333333333333335"],
  }),
  declared(
    "corr",
    [COVARIANCE, VARIANCE_OF_X, VARIANCE_OF_Y],
    nullIf(or([X_IS_CONSTANT, Y_IS_CONSTANT]), CORRELATION),
    {
      summary: "Pearson's correlation coefficient.",
      nulls: `${NO_PAIR} or either is constant.`,
      example: ["corr(y, x)", "1.0"],
    },
  ),
];
