import { defineFusedOnCopies } from "./fused-on-copies.js";
import { Lifter } from "./lifting/lifter.js";

/** The generator's counterparts to the runtime's `SHORTCUTS`. */
export const CODE_SHORTCUTS = { defineFusedOnCopies, Lifter };

export type CodeShortcuts = typeof CODE_SHORTCUTS;
