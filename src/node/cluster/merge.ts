import { Aggregation } from "../../runtime/aggregates/aggregation.js";
import type { Batch } from "../../runtime/columns/column.js";
import { SHORTCUTS } from "../../runtime/groups/shortcuts.js";
import { keyLayout } from "../../runtime/keys/layout.js";
import { beginRun, connect } from "../../runtime/steps/step.js";
import { frameSink, resultSink } from "./output.js";
import { decodePiece, encodeBatch } from "./pieces.js";
import { Positions } from "./positions.js";
import type { Frame, Send } from "./protocol.js";
import type { SplitPlan } from "./split.js";

class Bucket {
  private readonly aggregation: Aggregation;
  private readonly positions: Positions | undefined;

  constructor(
    private readonly plan: SplitPlan,
    readonly tag: number,
  ) {
    this.aggregation = new Aggregation(plan.aggregation, beginRun(plan));
    this.positions =
      plan.finalSteps &&
      new Positions(
        keyLayout(
          plan.aggregation.main.keys.columns.map(({ type }) => type),
          SHORTCUTS,
        ),
        beginRun(plan),
      );
  }

  merge(bytes: Uint8Array): void {
    const { partial, origin } = decodePiece(this.plan.aggregation, bytes);
    this.aggregation.merge(partial);
    if (origin) this.positions?.add(partial[0].keys, origin);
  }

  result(): Batch {
    const batch = this.aggregation.result();
    return this.positions?.appendTo(batch) ?? batch;
  }
}

/**
 * Merges and evaluates one bucket at a time. A bucket's pieces must come together, in the order of the input. An empty
 * frame only opens its bucket, which is how an ungrouped aggregate of no rows gets its one row.
 */
export function runMerge(plan: SplitPlan, input: Iterable<Frame>, send: Send): void {
  const last = plan.finalSteps ? frameSink(encodeBatch, send) : resultSink(plan.outputs, send);
  const sink = connect(plan.mergeSteps, last, beginRun(plan));
  let bucket: Bucket | undefined;
  for (const { tag, bytes } of input) {
    if (bucket && tag < bucket.tag) throw new Error("The shuffle did not keep the buckets in order.");
    if (bucket?.tag !== tag) {
      if (bucket) sink.push(bucket.result());
      bucket = new Bucket(plan, tag);
    }
    if (bytes.length > 0) bucket.merge(bytes);
  }
  if (!bucket) return;
  sink.push(bucket.result());
  sink.finish();
}
