import { Aggregation, type AggregationSpec } from "../aggregates/aggregation.js";
import type { Step } from "./step.js";

export const aggregateStep =
  (spec: AggregationSpec): Step =>
  (next, { memoryLimit }) => {
    const aggregation = new Aggregation(spec, memoryLimit);
    return {
      push: (batch) => aggregation.update(batch),
      finish() {
        next.push(aggregation.result());
        next.finish();
      },
    };
  };
