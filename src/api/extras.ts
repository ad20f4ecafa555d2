import { Spellings } from "../catalyst/analyzer/spellings.js";
import { RULES } from "../catalyst/optimizer/rules.js";
import { withShortcuts } from "../catalyst/planner/link-shortcuts.js";
import { LiftingKernel } from "../codegen/lifting/kernel.js";
import { mergedSets } from "../runtime/groups/grouping-sets.js";
import { SHORTCUTS } from "../runtime/groups/shortcuts.js";
import { keepShapes } from "./specimens.js";

/**
 * What serves only files, or only saves time. A request carries these rather than the compiler importing them, so that
 * a bundle of `sql` alone can leave them out. No answer on a table in memory depends on them.
 */
export const EXTRAS = {
  Spellings,
  rules: RULES,
  shortcuts: SHORTCUTS,
  LiftingKernel,
  withShortcuts,
  mergedSets,
  keepShapes,
};

export type Extras = typeof EXTRAS;
