// Solves a least-squares fit from the triangle that catalyst/functions/aggregates/rotations.ts keeps.
import { criticalT, fTail } from "./distributions.js";

export type FitStatistic =
  | ("coefficients" | "std_errors" | "t_values" | "p_values" | "lower" | "upper")
  | ("r2" | "adj_r2" | "sigma" | "f_p_value");

/** Null unless it is finite and not negative. */
export const validWeight = (weight: number): number | null => (weight >= 0 && weight < Infinity ? weight : null);

/**
 * The condition number beyond which terms are collinear. Rounding leaves exactly collinear terms with one of about
 * 1 / (ε √rows), so the limit keeps ten times below that.
 */
const conditionLimit = (rows: number): number => Math.min(1e12, 0.1 / (Number.EPSILON * Math.sqrt(rows)));

/** A smaller sum of squares has lost digits to underflow. */
const LEAST_SCALE = 1e-300;

/**
 * `numbers` is the count of rows, and then a triangle by rows, with a column for each term and a last one for y. Its
 * diagonal is D, and the rest is U, whose own diagonal is 1. UᵀDU is then the weighted matrix of products of the
 * columns.
 */
export function solveFit(
  numbers: readonly number[],
  terms: number,
  hasIntercept: boolean,
  statistic: FitStatistic,
  level: number,
): number | (number | null)[] | null {
  const rows = numbers[0];
  const cell = (row: number, column: number): number => numbers[1 + row * terms - ((row * (row - 1)) >> 1) + column];
  if (rows < terms) return null;

  // Each term's coefficient, and its variance over sigma², come from its row of the inverse of U.
  const coefficients: number[] = Array(terms).fill(Number.NaN);
  const variances = coefficients.slice();
  const inverse = coefficients.slice();
  let conditionSquared = 0;
  let explained = 0;
  for (let term = terms - 1; term >= 0; term--) {
    const scale = cell(term, term);
    if (scale < LEAST_SCALE) return null;
    let coefficient = cell(term, terms);
    let variance = 1 / scale;
    let normSquared = scale;
    if (term > 0 || !hasIntercept) explained += scale * coefficient * coefficient;
    for (let column = term + 1; column < terms; column++) {
      let entry = -cell(term, column);
      for (let row = term + 1; row < column; row++) entry -= inverse[row] * cell(row, column);
      inverse[column] = entry;
      variance += (entry * entry) / cell(column, column);
      coefficient -= cell(term, column) * coefficients[column];
    }
    for (let row = 0; row < term; row++) normSquared += cell(row, row) * cell(row, term) * cell(row, term);
    // The Frobenius norm of the triangle's inverse, once each column has been scaled to a length of 1.
    conditionSquared += variance * normSquared;
    coefficients[term] = coefficient;
    variances[term] = variance;
  }
  if (conditionSquared > conditionLimit(rows) ** 2) return null;

  // A predictor that is NaN, or whose square overflows, makes every answer NaN.
  const spoilt = 0 * conditionSquared;
  const residual = cell(terms, terms) + spoilt;
  const total = explained + residual;
  const freedom = rows - terms;
  if (statistic === "coefficients") return coefficients.map((value) => value + spoilt);
  if (statistic === "r2") return total === 0 ? null : explained / total;
  if (freedom === 0) return null;

  const sigma = Math.sqrt(residual / freedom);
  const intercepts = Number(hasIntercept);
  if (statistic === "sigma") return sigma;
  if (statistic === "adj_r2") return total === 0 ? null : 1 - ((rows - intercepts) / freedom) * (residual / total);
  if (statistic === "f_p_value") return total === 0 ? null : fTail(explained / residual, terms - intercepts, freedom);

  const side = statistic === "lower" ? -1 : statistic === "upper" ? 1 : 0;
  const margin = side && side * criticalT(1 - level, freedom);
  return coefficients.map((value, term) => {
    const error = sigma * Math.sqrt(variances[term]);
    if (side !== 0) return value + margin * error;
    if (statistic === "std_errors") return error;
    if (value === 0 && error === 0) return null;
    return statistic === "t_values" ? value / error : fTail((value / error) ** 2 / freedom, 1, freedom);
  });
}
