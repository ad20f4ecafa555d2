// The entry of a worker thread.

import type { Plan } from "../../api/plan.js";
import type { SinterError } from "../../runtime/errors.js";
import type { PartialPipeline, Pipeline, Program } from "../../runtime/execution/program.js";
import { allPipelines } from "../../runtime/execution/program.js";
import { Run } from "../../runtime/execution/run.js";
import { OverBudget } from "../../runtime/memory/budget.js";
import { crowdsHeap } from "../../runtime/memory/heap.js";
import { remember } from "../../runtime/values/cache.js";
import { packBatch, unpackBatch } from "../exchange.js";
import { aggregatePart } from "./aggregate-part.js";
import { SharedCounters } from "./counters.js";
import { inSharedMemory, mergeBucket, shareGroups } from "./divided-merge.js";
import { revivePlan } from "./portable-plan.js";
import type { Reply, Task } from "./task.js";
import { sentError } from "./task.js";

/** By their ids. A kept plan also keeps its code optimised. */
const keptPlans = new Map<string, Promise<Plan>>();

async function perform(task: Task, run: Run, { pipelines }: Program): Promise<Reply> {
  const byId = new Map(allPipelines(pipelines).map((own) => [own.id, own]));
  const pipeline = byId.get(task.pipeline) as PartialPipeline;
  const { spec } = pipeline.breaker;
  if ("bucket" in task) {
    const results = mergeBucket(run, spec, task.parts, task.bucket);
    return { results: results.map((batch) => packBatch(batch, inSharedMemory)) };
  }
  for (const [id, rows] of task.builds) run.breakerOf(byId.get(id) as Pipeline)?.push(unpackBatch(rows));
  const counters = new SharedCounters(task.counters);
  const aggregation = await aggregatePart(run, pipeline, { ...task, counters });
  // The states of all workers are cloned onto the calling thread's heap, where nothing can check them first.
  if (crowdsHeap(run.memory.heapBytes * (counters.parts - 1)))
    throw new OverBudget("The threads' strings and lists do not fit in one JavaScript heap.");
  return { ...shareGroups(spec, aggregation.partial(), task.mergers), findings: run.findings };
}

export default async function work(task: Task): Promise<Reply> {
  let run: Run | undefined;
  try {
    const { program } = await remember(keptPlans, String(task.plan.id), () => revivePlan(task.plan));
    run = new Run(program);
    return await perform(task, run, program);
  } catch (error) {
    if ((error as Error | undefined)?.name !== "SinterError") throw error;
    return { error: sentError(error as SinterError) };
  } finally {
    run?.close();
  }
}
