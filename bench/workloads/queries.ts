// The regression aggregates of y on x, in each engine's words.

const FOUR = ["slope", "intercept", "avgy", "count"];
const NINE = [...FOUR, "avgx", "r2", "sxx", "syy", "sxy"];

/** Polars has no regr_* functions. */
const POLARS: Readonly<Record<string, string>> = {
  slope: "covar_samp(y, x) / var_samp(x)",
  intercept: "avg(y) - covar_samp(y, x) / var_samp(x) * avg(x)",
  avgy: "avg(y)",
  count: "count(x)",
  avgx: "avg(x)",
  r2: "power(corr(y, x), 2)",
  sxx: "var_samp(x) * (count(x) - 1)",
  syy: "var_samp(y) * (count(x) - 1)",
  sxy: "covar_samp(y, x) * (count(x) - 1)",
};

/** Nor has Arquero. */
const ARQUERO: Readonly<Record<string, string>> = {
  slope: "op.covariance(d.y, d.x) / op.variance(d.x)",
  intercept: "op.mean(d.y) - op.covariance(d.y, d.x) / op.variance(d.x) * op.mean(d.x)",
  avgy: "op.mean(d.y)",
  count: "op.count()",
  avgx: "op.mean(d.x)",
  r2: "op.pow(op.corr(d.y, d.x), 2)",
  sxx: "op.variancep(d.x) * op.count()",
  syy: "op.variancep(d.y) * op.count()",
  sxy: "op.covariancep(d.y, d.x) * op.count()",
};

export interface Shape {
  readonly isGrouped?: boolean;
  readonly hasNulls?: boolean;
  readonly allNine?: boolean;
  readonly from?: string;
}

function select({ isGrouped, allNine, from = "t" }: Shape, formula: (name: string) => string, where = ""): string {
  const outputs = (allNine ? NINE : FOUR).map((name) => `${formula(name)} AS r_${name}`).join(", ");
  return isGrouped ? `SELECT k, ${outputs} FROM ${from}${where} GROUP BY k` : `SELECT ${outputs} FROM ${from}${where}`;
}

export const regressionQuery = (shape: Shape): string => select(shape, (name) => `regr_${name}(y, x)`);

export const polarsRegression = (shape: Shape): string =>
  select(shape, (name) => POLARS[name], shape.hasNulls ? " WHERE x IS NOT NULL AND y IS NOT NULL" : "");

export const arqueroRegression = ({ allNine }: Shape): Record<string, string> =>
  Object.fromEntries((allNine ? NINE : FOUR).map((name) => [name, `d => ${ARQUERO[name]}`]));
