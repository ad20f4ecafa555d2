import type { DatasetName } from "../messages.js";

export interface Example {
  readonly title: string;
  readonly dataset: DatasetName;
  readonly query: string;
}

export const EXAMPLE_AGGREGATE = `defineAggregate({
  name: "weighted_mean",
  inputs: { x: "double", w: "double" },
  buffer: { sum: 0, weight: 0 },
  update: (b, { x, w }) => ({
    sum: b.sum + x * w,
    weight: b.weight + w,
  }),
  merge: (a, b) => ({
    sum: a.sum + b.sum,
    weight: a.weight + b.weight,
  }),
  evaluate: (b) =>
    b.weight === 0 ? null : b.sum / b.weight,
});`;

export const EXAMPLES: readonly Example[] = [
  {
    title: "A line for each region",
    dataset: "sales",
    query: `SELECT region,
  round(regr_slope(revenue, spend), 3) AS slope,
  round(regr_intercept(revenue, spend), 1) AS base,
  round(regr_r2(revenue, spend), 3) AS r2,
  count(*) AS n
FROM sales
WHERE spend >= 10
GROUP BY region
ORDER BY slope DESC`,
  },
  {
    title: "Six aggregates, one buffer",
    dataset: "sales",
    query: `-- The physical plan lists the slots they share.
SELECT regr_slope(revenue, spend) AS slope,
  regr_intercept(revenue, spend) AS base,
  regr_r2(revenue, spend) AS r2,
  regr_sxy(revenue, spend) AS sxy,
  corr(revenue, spend) AS correlation,
  covar_samp(revenue, spend) AS covariance
FROM sales
WHERE region = 'south'`,
  },
  {
    title: "An aggregate of your own",
    dataset: "sales",
    query: `-- weighted_mean is defined below.
SELECT region,
  avg(revenue / units) AS plain,
  weighted_mean(revenue / units, units) AS weighted
FROM sales
GROUP BY region
ORDER BY region`,
  },
  {
    title: "A power law",
    dataset: "requests",
    query: `SELECT route,
  regr_slope(
    log10(latency), log10(kilobytes)
  ) AS exponent
FROM requests
WHERE status = 200
GROUP BY route
ORDER BY exponent DESC`,
  },
  {
    title: "Percentiles and subtotals",
    dataset: "requests",
    query: `SELECT route,
  count(*) AS requests,
  count(*) FILTER (WHERE status >= 500) AS failed,
  round(median(latency), 1) AS p50,
  round(percentile(latency, 0.99), 1) AS p99
FROM requests
GROUP BY ROLLUP(route)
ORDER BY route NULLS LAST`,
  },
  {
    title: "A moving average",
    dataset: "sales",
    query: `SELECT week,
  round(avg(revenue), 2) AS mean,
  round(avg(avg(revenue)) OVER (
    ORDER BY week ROWS 3 PRECEDING
  ), 2) AS last_four_weeks
FROM sales
GROUP BY week
ORDER BY week`,
  },
];
