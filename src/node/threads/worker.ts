// The entry of a worker thread.

import type { Plan } from "../../api/plan.js";
import type { SinterError } from "../../runtime/errors.js";
import { lendScratch } from "../../runtime/groups/scratch.js";
import { remember } from "../../runtime/values/cache.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { aggregationOf, bucketsOf, mergeBucket } from "./divided-merge.js";
import { planOf } from "./recipe.js";
import { sharedBatch, sharedPartial } from "./sharing.js";
import { type Reply, sentError, type Task } from "./task.js";

/** By their recipes' ids. A kept plan also keeps its code optimised. */
const keptPlans = new Map<string, Promise<Plan>>();

export default async function work(task: Task): Promise<Reply> {
  const { recipe } = task;
  try {
    const plan = await remember(keptPlans, String(recipe.id), () => planOf(recipe));
    if ("bucket" in task) return { result: sharedBatch(mergeBucket(plan, task.parts, task.bucket)) };
    const spec = aggregationOf(plan);
    const { aggregation, execution } = await aggregatePart(plan, task.part, task.index, new Board(task.board));
    const partial = aggregation.partial();
    const buckets = bucketsOf(spec, partial, task.mergers);
    return { partial: sharedPartial(spec, partial), buckets, findings: execution.findings };
  } catch (error) {
    if ((error as Error | undefined)?.name !== "SinterError") throw error;
    return { error: sentError(error as SinterError) };
  } finally {
    lendScratch().reclaim();
  }
}
