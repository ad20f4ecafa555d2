import type { Batch } from "../../runtime/columns/column.js";
import { Run } from "../../runtime/execution/run.js";
import { sendResult } from "./output.js";
import { decodeBatch } from "./pieces.js";
import { inFirstOrder } from "./positions.js";
import type { PipeFrame, Send } from "./protocol.js";
import type { SplitPlan } from "./split.js";
import { runStage } from "./split.js";

/** Runs the operators that need all groups, on the frames of every merge in any order. Empty frames are passed over. */
export function runFinal({ program, final = [] }: SplitPlan, input: Iterable<PipeFrame>, send: Send): void {
  function* batches(): Generator<Batch> {
    for (const { bytes } of input) if (bytes.length > 0) yield decodeBatch(bytes);
  }
  const run = new Run(program);
  sendResult(program.fields, runStage(run, final, inFirstOrder(batches(), run)), send);
}
