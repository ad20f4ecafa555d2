import type { AggregateDeclaration } from "../declaration.js";
import { BITS } from "./bits.js";
import { COLLECTIONS } from "./collections.js";
import { COUNT, COUNT_IF } from "./count.js";
import { EXTREMES } from "./extremes.js";
import { FIRST_AND_LAST } from "./first-last.js";
import { LEAST_SQUARES } from "./least-squares.js";
import { MOMENTS } from "./moments.js";
import { PERCENTILES } from "./percentiles.js";
import { REGRESSION } from "./regression.js";
import { SUMS } from "./sum.js";

/** The aggregates, under the headings of the reference. */
export const AGGREGATE_FUNCTIONS: Readonly<Record<string, readonly AggregateDeclaration[]>> = {
  "Regression and correlation": REGRESSION,
  "Least squares": LEAST_SQUARES,
  "Counts and sums": [COUNT, COUNT_IF, ...SUMS],
  Moments: MOMENTS,
  "Extremes and bits": [...EXTREMES, ...FIRST_AND_LAST, ...BITS],
  Percentiles: PERCENTILES,
  Collections: COLLECTIONS,
};
