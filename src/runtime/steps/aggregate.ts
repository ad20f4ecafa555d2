import { Aggregation, type AggregationSpec } from "../aggregates/aggregation.js";
import type { Step } from "./step.js";

export const groupingStep =
  (spec: AggregationSpec): Step =>
  (next, execution) => {
    const aggregation = new Aggregation(spec, execution);
    return {
      push: (batch) => aggregation.update(batch),
      finish() {
        const result = aggregation.result();
        aggregation.close();
        next.push(result);
        next.finish();
      },
    };
  };
