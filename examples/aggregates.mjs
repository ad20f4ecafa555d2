// sinter query "SELECT region, weighted_mean(sales, spend) FROM 'sales.csv' GROUP BY region" --aggregates aggregates.mjs
import { defineAggregate } from "sinter";

export const weightedMean = defineAggregate({
  name: "weighted_mean",
  inputs: { x: "double", w: "double" },
  buffer: { sum: 0, weight: 0 },
  update: (b, { x, w }) => ({ sum: b.sum + x * w, weight: b.weight + w }),
  merge: (a, b) => ({ sum: a.sum + b.sum, weight: a.weight + b.weight }),
  evaluate: (b) => (b.weight === 0 ? null : b.sum / b.weight),
});

export const geometricMean = defineAggregate({
  name: "geometric_mean",
  inputs: { x: "double" },
  result: "exp(avg(ln(x)))",
});

export const secondLargest = defineAggregate({
  name: "second_largest",
  inputs: { x: "double" },
  returns: "double",
  create: () => [],
  update: (top, { x }) => [...top, x].sort((a, b) => b - a).slice(0, 2),
  merge: (top, later) => [...top, ...later].sort((a, b) => b - a).slice(0, 2),
  evaluate: (top) => top[1],
});
