import { replacing } from "../expressions/replace.js";
import { type LogicalPlan, rewritePlan } from "../plans/logical.js";
import type { Rule } from "./rule.js";

/** Rewrites regr_count to count, and so on. With DISTINCT that must wait for `planStage`, as duplicates of the inputs go first. */
export const REPLACE_RUNTIME: Rule<LogicalPlan> = {
  name: "runtime replacement",
  apply: (plan) =>
    rewritePlan(
      plan,
      replacing(({ distinct }) => !distinct),
    ),
};
