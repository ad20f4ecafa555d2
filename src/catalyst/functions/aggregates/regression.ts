// Aggregates of a pair (y, x). All skip a row in which either is NULL, and on one pair all share their slots.
import { fTail } from "../../../runtime/functions/distributions.js";
import { DOUBLE } from "../../../runtime/types.js";
import { and, call, double, or, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { argumentAs, numericArgument } from "../../types/coercion.js";
import type { AggregateDeclaration, Documentation, Slot } from "../declaration.js";
import { COUNT } from "./count.js";
import { allPresent, COUNT_SLOT, IS_EMPTY, input, N, nullIf, slotName } from "./formula.js";
import { math } from "./math.js";
import { coMoment, variable } from "./moment-slots.js";
import { replacedBy } from "./replacement.js";
import { AVG } from "./sum.js";

const Y = variable("meanY", input(0));
const X = variable("meanX", input(1));
const [SXY, SXX, SYY] = [slotName("sxy"), slotName("sxx"), slotName("syy")];

const VARIANCE_OF_X = [COUNT_SLOT, X.slot, coMoment(SXX, X, X)];
const VARIANCE_OF_Y = [COUNT_SLOT, Y.slot, coMoment(SYY, Y, Y)];
const COVARIANCE = [COUNT_SLOT, X.slot, Y.slot, coMoment(SXY, Y, X)];

const FIT = [COVARIANCE, VARIANCE_OF_X, VARIANCE_OF_Y];

const [n, sxx, syy] = [N.own, SXX.own, SYY.own];

/**
 * After an infinite input the slot is infinite or NaN, depending on the order of rows. A mean is then not finite, so
 * adding 0 times each mean gives NaN in any order.
 */
const sxy = math`${SXY.own} + 0 * ${X.mean} + 0 * ${Y.mean}`;

/** Covariance over variance. The counts that divide both cancel. */
const SLOPE = math`${sxy} / ${sxx}`;
const X_IS_CONSTANT = math`${sxx} = 0`;
const Y_IS_CONSTANT = math`${syy} = 0`;

/**
 * The root of the product gives exactly 1 for a perfect fit. Where the product would overflow or underflow, each factor
 * gets a root of its own.
 */
const SPREAD = math`${sxx} * ${syy}`;
const CORRELATION = when(
  and([math`${SPREAD} > ${double(1e-290)}`, math`${SPREAD} < Infinity`]),
  math`${sxy} / sqrt(${SPREAD})`,
  math`${sxy} / sqrt(${sxx}) / sqrt(${syy})`,
);

/** The sums of squares that the line explains and leaves. Rounding must not make the second negative. */
const EXPLAINED = math`${SLOPE} * ${sxy}`;
const RESIDUAL = when(math`${EXPLAINED} > ${syy}`, double(0), math`${syy} - ${EXPLAINED}`);
const SLOPE_ERROR = math`sqrt(${RESIDUAL} / (${n} - 2) / ${sxx})`;
const NO_INFERENCE = or([X_IS_CONSTANT, math`${n} < 3`]);
const SLOPE_P_VALUE = call("f_tail", DOUBLE, [math`${EXPLAINED} / ${RESIDUAL}`, double(1), math`${n} - 2`], {
  run: fTail,
});

const NO_PAIR = "Rows with a NULL are skipped. NULL if there is no pair";

const NEEDS_THREE = "Rows with a NULL are skipped. NULL for fewer than three pairs, or if `x` is constant.";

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
  declared(
    "regr_intercept",
    [COVARIANCE, VARIANCE_OF_X],
    nullIf(X_IS_CONSTANT, math`${Y.mean} - ${SLOPE} * ${X.mean}`),
    {
      summary: "Where the least-squares line meets the y axis: the mean of `y` less the slope times the mean of `x`.",
      nulls: `${NO_PAIR} or \`x\` is constant.`,
      example: ["regr_intercept(y, x)", "1.0"],
    },
  ),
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
    FIT,
    nullIf(X_IS_CONSTANT, when(Y_IS_CONSTANT, double(1), math`${CORRELATION} * ${CORRELATION}`)),
    {
      summary: "The coefficient of determination. 1 if `y` is constant.",
      nulls: `${NO_PAIR} or \`x\` is constant.`,
      example: ["regr_r2(y, x)", "1.0"],
    },
  ),
  declared("regr_slope_stderr", FIT, nullIf(NO_INFERENCE, SLOPE_ERROR), {
    summary: "The standard error of the slope. Spark lacks it.",
    nulls: NEEDS_THREE,
    example: ["round(regr_slope_stderr(y * y, x), 4)", "2.5298"],
  }),
  declared(
    "regr_intercept_stderr",
    FIT,
    nullIf(NO_INFERENCE, math`${SLOPE_ERROR} * sqrt(${sxx} / ${n} + ${X.mean} * ${X.mean})`),
    {
      summary: "The standard error of the intercept. Spark lacks it.",
      nulls: NEEDS_THREE,
      example: ["round(regr_intercept_stderr(y * y, x), 4)", "6.9282"],
    },
  ),
  declared("regr_slope_p_value", FIT, nullIf(or([NO_INFERENCE, Y_IS_CONSTANT]), SLOPE_P_VALUE), {
    summary: "The two-sided p-value of the slope, from Student's t. Spark lacks it.",
    nulls: "Rows with a NULL are skipped. NULL for fewer than three pairs, or if either is constant.",
    example: ["round(regr_slope_p_value(y * y, x), 4)", "0.0109"],
  }),
  declared("regr_sxx", [VARIANCE_OF_X], nullIf(IS_EMPTY, sxx), {
    summary: "The sum of the squared deviations of `x`.",
    example: ["regr_sxx(y, x)", "5.0"],
  }),
  declared("regr_syy", [VARIANCE_OF_Y], nullIf(IS_EMPTY, syy), {
    summary: "The sum of the squared deviations of `y`.",
    example: ["regr_syy(y, x)", "20.0"],
  }),
  declared("regr_sxy", [COVARIANCE], nullIf(IS_EMPTY, sxy), {
    summary: "The sum of the products of the deviations.",
    example: ["regr_sxy(y, x)", "10.0"],
  }),
  declared("covar_pop", [COVARIANCE], nullIf(IS_EMPTY, math`${sxy} / ${n}`), {
    summary: "The population covariance.",
    example: ["covar_pop(y, x)", "2.5"],
  }),
  declared("covar_samp", [COVARIANCE], nullIf(math`${n} < 2`, math`${sxy} / (${n} - 1)`), {
    summary: "The sample covariance.",
    nulls: `${NO_PAIR} or only one.`,
    example: ["covar_samp(y, x)", "3.3333333333333335"],
  }),
  declared("corr", FIT, nullIf(or([X_IS_CONSTANT, Y_IS_CONSTANT]), CORRELATION), {
    summary: "Pearson's correlation coefficient.",
    nulls: `${NO_PAIR} or either is constant.`,
    example: ["corr(y, x)", "1.0"],
  }),
];
