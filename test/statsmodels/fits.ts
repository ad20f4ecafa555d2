// Seeded random fits, and how sinter's answers differ from those of statsmodels.
import { sql } from "../../src/index.js";
import { seeded } from "../support/random.js";

/** A row is y, the predictors and a weight. */
export function randomFit(seed) {
  const random = seeded(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const predictors = pick([1, 1, 2, 3, 5, 8]);
  const [isWeighted, intercept, level] = [random() < 0.5, random() < 0.75, pick([0.95, 0.5, 0.9, 0.999, 0.999999])];
  const length = predictors + pick([2, 3, 10, 40, 300, 5000]);
  const noise = pick([0.001, 0.1, 1, 30]);
  const columns = Array.from({ length: predictors }, () => ({
    scale: pick([0.001, 1, 1, 500]),
    shift: pick([0, 0, 5]),
    slope: pick([0, 1, -2.5]),
    isFlag: length > 40 && random() < 0.2,
  }));
  const rows = Array.from({ length }, (_, row) => {
    const xs = columns.map(({ scale, shift, isFlag }) => (isFlag ? random() < 0.4 : scale * (shift + random())));
    const y = columns.reduce((sum, { scale, slope }, at) => sum + (slope * xs[at]) / scale, noise * (random() - 0.5));
    const cells = [y, ...xs, isWeighted ? 0.1 + 3 * random() : 1];
    if (row > 20 && random() < 0.05) cells[Math.floor(random() * (predictors + 1 + Number(isWeighted)))] = null;
    if (row > 20 && isWeighted && random() < 0.05) cells[predictors + 1] = 0;
    return cells;
  });
  return { predictors, isWeighted, intercept, level, rows };
}

/**
 * A p-value magnifies an error in t by about t², and a coefficient near 0 is known only to a share of its error. Where y is
 * many digits larger than its noise, rounding moves both engines from the exact answer by about `rounding` standard errors.
 */
function allowed(name, expected, term, rows) {
  const value = Math.abs([expected[name]].flat()[term]);
  const largest = Math.max(...rows.map(([y]) => Math.abs(y)));
  const rounding = (Number.EPSILON * largest * Math.sqrt(rows.length)) / expected.sigma;
  if (/p_value/.test(name)) return 1e-6 * value + 1e-300;
  if (/coefficients|lower|upper/.test(name)) return 1e-8 * value + (1e-8 + rounding) * expected.std_errors[term];
  if (name === "t_values") return 1e-8 * (value + 1) + rounding;
  return 1e-8 * (value + Number(/r2/.test(name)));
}

/** The statistics that differ from `expected`, as text. */
export function differences({ predictors, isWeighted, intercept, level, rows }, expected, engine) {
  const names = ["y", ...Array.from({ length: predictors }, (_, at) => `x${at}`), "w"];
  const t = Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));
  const args = `${names.slice(0, -1)}${isWeighted ? ", weight => w" : ""}, intercept => ${intercept}`;
  const calls = Object.keys(expected).map(
    (name) => `ols_${name}(${args}${/lower|upper/.test(name) ? `, level => ${level}` : ""}) AS ${name}`,
  );
  const [actual] = sql(`SELECT ${calls} FROM t`, { tables: { t }, engine }).toRows();
  return Object.keys(expected).flatMap((name) =>
    [expected[name]].flat().flatMap((value, term) => {
      const ours = [actual[name]].flat()[term] ?? Number.NaN;
      return Math.abs(ours - value) <= allowed(name, expected, term, rows)
        ? []
        : `${name}[${term}] is ${ours}, not ${value}`;
    }),
  );
}
