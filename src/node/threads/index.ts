// The package's private import `#threads`: one aggregation, shared among the calling thread and workers.

import type { SharedWork } from "../../api/threads.js";
import type { SchemaChange } from "../../io/failures.js";
import { FileTable } from "../../io/file-table.js";
import type { AggregationSpec } from "../../runtime/aggregates/aggregation.js";
import { joinTable } from "../../runtime/breakers/build.js";
import { checkSignal } from "../../runtime/cancel.js";
import { OverBudget } from "../../runtime/memory/budget.js";
import { FileSource } from "../../runtime/sources/file-source.js";
import type { SourcePart } from "../../runtime/sources/source.js";
import { packBatch, unpack, unpackBatch } from "../exchange.js";
import { aggregatePart, sentPart } from "./aggregate-part.js";
import { SharedCounters } from "./counters.js";
import { inSharedMemory, mergeBucket, paysToDivide, type SharedGroups, shareGroups } from "./divided-merge.js";
import { runOnWorker } from "./pool.js";
import type { PortablePlan } from "./portable-plan.js";
import { portablePlan } from "./portable-plan.js";
import type { BucketReply } from "./task.js";
import { type PartReply, type Reply, receivedError, receivedFinding, type Task } from "./task.js";

const POLL_MILLISECONDS = 50;

/** Calls `poll` now and then while it waits, and fails if that does. */
async function polling<Outcome>(promise: Promise<Outcome>, poll: () => void): Promise<Outcome> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      promise.then(resolve, reject);
      timer = setInterval(() => Promise.resolve().then(poll).catch(reject), POLL_MILLISECONDS);
    });
  } finally {
    clearInterval(timer);
  }
}

/** Waits for a worker's reply, and throws its error. */
async function replyOf<Wanted extends Reply>(reply: Promise<Reply>, poll: () => void): Promise<Wanted> {
  const received = await polling(reply, poll);
  if ("error" in received) throw receivedError(received.error);
  return received as Wanted;
}

/** Starts a task on a worker. A reply that is never awaited, after another's failure, must not count as unhandled. */
function start(index: number, task: Task): Promise<Reply> {
  const reply = runOnWorker(index, task);
  reply.catch(() => undefined);
  return reply;
}

/** One aggregation in progress on several threads. */
class SharedAggregation {
  readonly #counters: SharedCounters;
  readonly #task: Pick<Task, "plan" | "pipeline">;
  readonly #spec: AggregationSpec;

  constructor(
    private readonly work: SharedWork,
    plan: PortablePlan,
    private readonly parts: readonly SourcePart[],
  ) {
    this.#counters = SharedCounters.forParts(parts.length);
    this.#task = { plan, pipeline: work.pipeline.id };
    this.#spec = work.pipeline.breaker.spec;
  }

  readonly #poll = (): void => {
    const { signal, onProgress } = this.work.watch;
    checkSignal(signal);
    onProgress?.({ done: this.#counters.progress, total: this.parts.reduce((sum, { size }) => sum + size, 0) });
  };

  /**
   * Parts are awaited and merged in order. So results repeat to the bit, and a failure is that of the earliest part that
   * has one.
   */
  async aggregate(): Promise<void> {
    const { run, pipeline, options } = this.work;
    const counters = this.#counters;
    const mergers = options.keepsGroups || this.#spec.keepsGroups ? 1 : this.parts.length;
    // Each thread makes its own index of the same rows.
    const tables = new Set(pipeline.steps.flatMap(({ table }) => table ?? []));
    const builds = [...tables].map((id) => [id, packBatch(joinTable(run, id).rows, inSharedMemory)] as const);
    const [own, ...others] = this.parts.map(sentPart);
    const replies = others.map((part, at) =>
      start(at, { ...this.#task, part, index: at + 1, counters: counters.buffer, builds, mergers }),
    );
    try {
      const watch = { signal: options.signal, onProgress: this.#poll };
      const aggregation = await aggregatePart(run, pipeline, { part: own, index: 0, counters }, watch);
      const waiting: SharedGroups[] = [];
      const mergeWaiting = (): void => {
        for (const { packed } of waiting.splice(0)) aggregation.merge(unpack(packed));
      };
      // Taken off the list, so that each is freed once it is merged.
      for (let next = replies.shift(), areMany = true; next; next = replies.shift()) {
        const { findings, ...groups } = await replyOf<PartReply>(next, this.#poll);
        run.findings.push(...findings.map(receivedFinding));
        waiting.push(groups);
        areMany &&= groups.buckets !== undefined;
        if (!areMany) mergeWaiting();
        this.#poll();
      }
      const partial = waiting.length > 0 ? aggregation.partial() : undefined;
      if (partial && paysToDivide(this.#spec, partial, mergers))
        await this.#mergeInBuckets([shareGroups(this.#spec, partial, mergers), ...waiting]);
      else mergeWaiting();
    } finally {
      counters.stop();
    }
  }

  /** Puts the results of every bucket in the place of the pipeline's breaker. */
  async #mergeInBuckets(parts: readonly SharedGroups[]): Promise<void> {
    const { run, pipeline } = this.work;
    const replies = parts.slice(1).map((_, at) => start(at, { ...this.#task, parts, bucket: at + 1 }));
    run.free(pipeline.id);
    const batches = mergeBucket(run, this.#spec, parts, 0);
    for (const reply of replies)
      batches.push(...(await replyOf<BucketReply>(reply, this.#poll)).results.map(unpackBatch));
    run.breakers.set(pipeline.id, { push() {}, drain: () => batches, close() {} });
  }
}

export async function shareAggregation(work: SharedWork): Promise<boolean> {
  const { run, pipeline, source, options } = work;
  const plan = await portablePlan(work.plan, options.aggregateModules);
  const parts = plan && (await source.split?.(pipeline.source, work.threads));
  if (!plan || !parts) return false;
  const earlierFindings = run.findings.length;
  try {
    await new SharedAggregation(work, plan, parts).aggregate();
    return true;
  } catch (error) {
    if (error instanceof OverBudget) {
      // Every thread may hold every group, so one thread alone may still fit.
      run.free(pipeline.id);
      run.findings.length = earlierFindings;
      return false;
    }
    const { change } = Object(error) as { readonly change?: SchemaChange };
    if (change && source instanceof FileSource && source.table instanceof FileTable)
      source.propose(source.table.revised(change), pipeline.source.fields);
    throw error;
  }
}
