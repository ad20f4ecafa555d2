// The entry of a worker thread.

import type { Plan } from "../../api/plan.js";
import type { AggregationSpec } from "../../runtime/aggregates/aggregation.js";
import type { SinterError } from "../../runtime/errors.js";
import { remember } from "../../runtime/values/cache.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { planOf } from "./recipe.js";
import { sharedPartial } from "./sharing.js";
import { type Reply, sentError, type Task } from "./task.js";

/** By their recipes' ids. A kept plan also keeps its code optimised. */
const keptPlans = new Map<string, Promise<Plan>>();

export default async function work({ recipe, part, index, board }: Task): Promise<Reply> {
  try {
    const plan = await remember(keptPlans, String(recipe.id), () => planOf(recipe));
    const state = await aggregatePart(plan, part, index, new Board(board));
    return { partial: sharedPartial(plan.program.partial?.aggregation as AggregationSpec, state.partial()) };
  } catch (error) {
    if ((error as Error | undefined)?.name !== "SinterError") throw error;
    return { error: sentError(error as SinterError) };
  }
}
