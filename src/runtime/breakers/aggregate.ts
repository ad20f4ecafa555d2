import type { AggregationSpec } from "../aggregates/aggregation.js";
import { Aggregation } from "../aggregates/aggregation.js";
import type { Run } from "../execution/run.js";
import type { Breaker } from "../steps/step.js";

export interface AggregateBreaker extends Breaker {
  readonly kind: "aggregate";
  readonly spec: AggregationSpec;
  open(run: Run): Aggregation;
}

export const aggregateBreaker = (spec: AggregationSpec): AggregateBreaker => ({
  kind: "aggregate",
  spec,
  open: (run) => new Aggregation(spec, run),
});
