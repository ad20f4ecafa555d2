import type { LogicalPlan } from "../plans/logical.js";
import type { PhysicalPlan } from "../plans/physical.js";
import { AGGREGATE_FIRST } from "./aggregate-first.js";
import { CHOOSE_BUILDS } from "./choose-builds.js";
import { HINT_SCANS } from "./hint-scans.js";
import { INFER_TOP_ROWS } from "./infer-top-rows.js";
import { MERGE_GROUPING_SETS } from "./merge-grouping-sets.js";
import { NARROW_ROWS } from "./narrow-rows.js";
import { ORDER_JOINS } from "./order-joins.js";
import { PASS_KEYS } from "./pass-keys.js";
import { PRUNE_COLUMNS } from "./prune-columns.js";
import { PUSH_FILTERS } from "./push-filters.js";
import { REPLACE_RUNTIME } from "./replace-runtime.js";
import type { Rule } from "./rule.js";
import { SHARE_BUFFERS } from "./share-buffers.js";
import { FOLD_CONSTANTS, PROPAGATE_NULLS, SHARE_SUBEXPRESSIONS } from "./simplify.js";

/** Each rule runs once, in this order. A plan runs correctly without any of them. */
export const LOGICAL_RULES: readonly Rule<LogicalPlan>[] = [
  REPLACE_RUNTIME,
  FOLD_CONSTANTS,
  PROPAGATE_NULLS,
  PUSH_FILTERS,
  PRUNE_COLUMNS,
  ORDER_JOINS,
  CHOOSE_BUILDS,
  AGGREGATE_FIRST,
  MERGE_GROUPING_SETS,
  INFER_TOP_ROWS,
  SHARE_SUBEXPRESSIONS,
  PASS_KEYS,
];

export const PHYSICAL_RULES: readonly Rule<PhysicalPlan>[] = [SHARE_BUFFERS, NARROW_ROWS, HINT_SCANS];
