import { defineAggregate } from "sinter";

export const weightedMean = defineAggregate({
  name: "weighted_mean",
  inputs: { x: "double", w: "double" },
  buffer: { sum: 0, weight: 0 },
  update: (b, { x, w }) => ({ sum: b.sum + x * w, weight: b.weight + w }),
  merge: (a, b) => ({ sum: a.sum + b.sum, weight: a.weight + b.weight }),
  evaluate: (b) => (b.weight === 0 ? null : b.sum / b.weight),
});
