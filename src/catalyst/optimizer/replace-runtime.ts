import { replacing } from "../expressions/replace.js";
import type { LogicalPlan } from "../plans/logical.js";
import { rewriteExpressions } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

/**
 * Rewrites regr_count to count, and so on. A call with DISTINCT is left to `planStage`, since duplicates must be
 * dropped from its own inputs, not from those of its replacement.
 */
export const REPLACE_RUNTIME: Rule<LogicalPlan> = {
  name: "runtime replacement",
  apply: (plan) =>
    rewriteExpressions(
      plan,
      replacing(({ distinct }) => !distinct),
    ),
};
