// Hand-written loops of the same per-row formulas as the user's aggregates.
import type { Cells } from "../harness/answers.js";

export function weightedMeanLoop(values: Float64Array, weights: Float64Array): Cells {
  let sum = 0;
  let weight = 0;
  for (let row = 0; row < values.length; row++) {
    sum += values[row] * weights[row];
    weight += weights[row];
  }
  return [[sum / weight]];
}

export function slopeLoop(y: Float64Array, x: Float64Array): Cells {
  let n = 0;
  let meanX = 0;
  let meanY = 0;
  let sxx = 0;
  let sxy = 0;
  for (let row = 0; row < x.length; row++) {
    const deltaX = x[row] - meanX;
    n += 1;
    meanX += deltaX / n;
    meanY += (y[row] - meanY) / n;
    sxx += deltaX * (x[row] - meanX);
    sxy += deltaX * (y[row] - meanY);
  }
  return [[sxy / sxx]];
}
