import type { PhysicalPlan } from "../plans/physical.js";
import type { Rule } from "./rule.js";

/** Lets each file know what the operators after its scan need. planner/scan-hints.ts works that out when a file asks. */
export const HINT_SCANS: Rule<PhysicalPlan> = {
  name: "scan hints",
  apply: (plan) => ({
    ...plan,
    pipelines: plan.pipelines.map((pipeline) => {
      const { source } = pipeline;
      return source.kind === "scan" ? { ...pipeline, source: { ...source, takesHints: true } } : pipeline;
    }),
  }),
};
