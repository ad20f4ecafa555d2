import type { Aggregation } from "../../runtime/aggregates/aggregation.js";
import type { Batch } from "../../runtime/columns/column.js";
import { Run } from "../../runtime/execution/run.js";
import { keysOnly } from "../../runtime/groups/key-table.js";
import { unpack } from "../exchange.js";
import { sendBatches, sendResult } from "./output.js";
import { decodePiece, encodeBatch } from "./pieces.js";
import { Positions } from "./positions.js";
import type { PipeFrame, Send } from "./protocol.js";
import type { SplitPlan } from "./split.js";
import { runStage } from "./split.js";

class Bucket {
  private readonly aggregation: Aggregation;
  private readonly positions: Positions | undefined;

  constructor(
    { partial: { breaker }, final }: SplitPlan,
    readonly tag: number,
    run: Run,
  ) {
    this.aggregation = breaker.open(run);
    this.positions = final && new Positions(keysOnly(breaker.spec.main.keyTypes, run));
  }

  merge(bytes: Uint8Array): void {
    const { packed, origin } = decodePiece(bytes);
    const partial = unpack(packed);
    this.aggregation.merge(partial);
    if (origin) this.positions?.add(partial[0].keys, origin);
  }

  *results(): Generator<Batch> {
    const batches = this.aggregation.drain();
    yield* this.positions?.appendTo(batches) ?? batches;
    this.aggregation.close();
  }
}

/**
 * Merges and evaluates one bucket at a time. A bucket's pieces must come together, in the order of the input. An empty
 * frame only opens its bucket, which is how an ungrouped aggregate of no rows gets its one row.
 */
export function runMerge(plan: SplitPlan, input: Iterable<PipeFrame>, send: Send): void {
  const run = new Run(plan.program);
  let bucket: Bucket | undefined;

  function* groups(): Generator<Batch> {
    for (const { tag, bytes } of input) {
      if (bucket && tag < bucket.tag) throw new Error("The shuffle did not keep the buckets in order.");
      if (bucket?.tag !== tag) {
        yield* bucket?.results() ?? [];
        bucket = new Bucket(plan, tag, run);
      }
      if (bytes.length > 0) bucket.merge(bytes);
    }
    yield* bucket?.results() ?? [];
  }

  // A task without a bucket sends nothing, though a later aggregate of no rows would have a row.
  function* results(): Generator<Batch> {
    for (const batch of runStage(run, plan.merge, groups())) if (bucket) yield batch;
  }

  if (plan.final) sendBatches(results(), encodeBatch, send);
  else sendResult(plan.program.fields, results(), send);
}
