// Lets each file know what the operators after its scan need. planner/scan-hints.ts works that out when a file asks.
//
//   Scan t [a, b]                      Scan t [a, b], which may skip the rows without a > 1
//   Project [b] where a > 1      →     Project [b] where a > 1
//
// It would be wrong for `a > 1` in `1 / b > 0 AND a > 1`: a skipped row could be the one whose division fails.

import type { PhysicalPlan } from "../plans/physical.js";
import { mapPipelines } from "../plans/physical.js";
import type { Rule } from "./rule.js";

export const HINT_SCANS: Rule<PhysicalPlan> = {
  name: "scan hints",
  apply: (plan) =>
    mapPipelines(plan, (pipeline) => {
      const { source } = pipeline;
      return source.kind === "scan" ? { ...pipeline, source: { ...source, takesHints: true } } : pipeline;
    }),
};
