// Least squares of y on several predictors. On the same arguments all of these share one buffer.

import { SinterError } from "../../../runtime/errors.js";
import { type FitStatistic, solveFit, validWeight } from "../../../runtime/functions/least-squares.js";
import { arrayType, BIGINT, BOOLEAN, type DataType, DOUBLE, typeName } from "../../../runtime/types.js";
import { remember } from "../../../runtime/values/cache.js";
import { call, retype } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { MAX_PREDICTORS } from "../../limits.js";
import { arrayOf } from "../../types/array.js";
import { cast } from "../../types/cast.js";
import { argumentAs, constantArgument } from "../../types/coercion.js";
import { checked } from "../checked.js";
import type { AggregateCallSite, AggregateDeclaration, Documentation } from "../declaration.js";
import { allPresent, COUNT_SLOT, inputsOf, N } from "./formula.js";
import { math } from "./math.js";
import { type FitBuffer, fitBuffer } from "./rotations.js";

/** Fits of one shape get the very same `Slot` objects. The optimizer shares so large a buffer only by identity. */
const buffers = new Map<string, FitBuffer>();

const bufferOf = (...shape: Parameters<typeof fitBuffer>): FitBuffer =>
  remember(buffers, `${shape}`, () => fitBuffer(...shape));

const numberAt = (site: AggregateCallSite, index: number): Expression =>
  site.args[index].type.kind === "boolean" ? cast(site, site.args[index], DOUBLE) : argumentAs(site, index, DOUBLE);

function bind(site: AggregateCallSite, statistic: FitStatistic | "count", type: DataType) {
  const { weight: weightAt, intercept: interceptAt, level: levelAt } = site.named;
  const predictors = site.args.length - Object.keys(site.named).length - 1;
  const hasIntercept = interceptAt ? constantArgument(site, interceptAt, BOOLEAN) : true;
  const level = levelAt ? (constantArgument(site, levelAt, DOUBLE) as number) : 0.95;
  if (hasIntercept === null || !(level > 0 && level < 1))
    throw new SinterError(
      "INVALID_PARAMETER_VALUE",
      "intercept must be true or false, and level between 0 and 1.",
      site,
    );

  const inputs = site.args.flatMap((_, at) => (at <= predictors || at === weightAt ? numberAt(site, at) : []));
  const guard = allPresent(inputsOf(inputs));
  if (weightAt) {
    const weight = checked(site, "weight", DOUBLE, inputsOf(inputs).slice(-1), {
      run: validWeight,
      code: "INVALID_WEIGHT",
      message: "A weight must be finite and not negative, but one is {0}.",
      always: true,
    });
    guard.push(math`${weight} > 0`);
  }
  if (statistic === "count") return { inputs, body: { guard, slots: [COUNT_SLOT], result: retype(N.own, type) } };

  const { slots, numbers } = bufferOf(predictors, hasIntercept === true, weightAt !== undefined);
  const constants = [predictors + Number(hasIntercept), hasIntercept, statistic, level];
  const result = call("solve", type, [arrayOf(numbers, DOUBLE)], { run: solveFit, constants, returnsNull: true });
  return { inputs, body: { guard, slots, result } };
}

const NO_FIT = "Rows with a NULL or a zero weight are skipped. NULL for too few rows or collinear terms.";

const ols = (
  statistic: FitStatistic | "count",
  type: DataType,
  doc: Pick<Documentation, "summary" | "example"> & Partial<Documentation>,
  ...parameters: string[]
): AggregateDeclaration => ({
  kind: "aggregate",
  names: [`ols_${statistic}`],
  arity: [2, MAX_PREDICTORS + 1],
  parameters: ["weight", "intercept", ...parameters],
  doc: {
    syntax: `y, x1[, ...][, weight => w][, intercept => false]${parameters.length > 0 ? "[, level => 0.95]" : ""}`,
    types: `numeric or boolean, ... → ${typeName(type)}`,
    nulls: NO_FIT,
    ...doc,
  },
  bind: (site) => bind(site, statistic, type),
});

const BY_TERM = arrayType(DOUBLE);

export const LEAST_SQUARES: readonly AggregateDeclaration[] = [
  ols("coefficients", BY_TERM, {
    summary: "The coefficients of the least-squares fit, with the intercept first.",
    example: ["round(ols_coefficients(y * y, x, x * x)[2], 4)", "4.0"],
  }),
  ols("std_errors", BY_TERM, {
    summary: "The standard error of each coefficient.",
    example: ["round(ols_std_errors(y * y, x)[1], 4)", "2.5298"],
  }),
  ols("t_values", BY_TERM, {
    summary: "Each coefficient over its standard error.",
    example: ["round(ols_t_values(y * y, x)[1], 4)", "9.4868"],
  }),
  ols("p_values", BY_TERM, {
    summary: "The two-sided p-value of each coefficient, from Student's t.",
    example: ["round(ols_p_values(y * y, x)[1], 4)", "0.0109"],
  }),
  ols(
    "lower",
    BY_TERM,
    {
      summary: "The lower confidence bound of each coefficient.",
      example: ["round(ols_lower(y * y, x, level => 0.9)[1], 4)", "16.613"],
    },
    "level",
  ),
  ols(
    "upper",
    BY_TERM,
    {
      summary: "The upper confidence bound of each coefficient.",
      example: ["round(ols_upper(y * y, x, level => 0.9)[1], 4)", "31.387"],
    },
    "level",
  ),
  ols("r2", DOUBLE, {
    summary:
      "The share of the variation of `y` that the fit explains: about its mean, or about 0 without an intercept.",
    example: ["round(ols_r2(y * y, x), 4)", "0.9783"],
  }),
  ols("adj_r2", DOUBLE, {
    summary: "R², adjusted for the number of terms.",
    example: ["round(ols_adj_r2(y * y, x), 4)", "0.9674"],
  }),
  ols("sigma", DOUBLE, {
    summary: "The residual standard error.",
    example: ["round(ols_sigma(y * y, x), 4)", "5.6569"],
  }),
  ols("f_p_value", DOUBLE, {
    summary: "The p-value of the F test that every predictor's coefficient is 0.",
    example: ["round(ols_f_p_value(y * y, x), 4)", "0.0109"],
  }),
  ols("count", BIGINT, {
    summary: "The number of rows that the fit uses.",
    nulls: "Rows with a NULL or a zero weight are skipped. 0 for no rows.",
    example: ["ols_count(y, x, weight => x - 1)", "3"],
  }),
];
