// Puts in the place of an aggregate without slots the expression of other aggregates that it stands for.
//
//   Aggregate [regr_count(y, x)]    →    Aggregate [count(y, x)]
//
// It would be wrong for `regr_avgy(DISTINCT y, x)`, which must drop equal pairs and not equal values of y. A call with
// DISTINCT is left to `planStage`.

import { replacing } from "../expressions/replace.js";
import type { LogicalPlan } from "../plans/logical.js";
import { rewriteExpressions } from "../plans/traverse.js";
import type { Rule } from "./rule.js";

export const REPLACE_RUNTIME: Rule<LogicalPlan> = {
  name: "runtime replacement",
  apply: (plan) =>
    rewriteExpressions(
      plan,
      replacing(({ distinct }) => !distinct),
    ),
};
