import { beginRun, connect } from "../../runtime/steps/step.js";
import { resultSink } from "./output.js";
import { decodeBatch } from "./pieces.js";
import { restoreOrder } from "./positions.js";
import type { Frame, Send } from "./protocol.js";
import type { SplitPlan } from "./split.js";

/** Runs the steps that need all groups, on the frames of every merge in any order. Empty frames are passed over. */
export function runFinal(
  { finalSteps = [], outputs, memoryLimit }: SplitPlan,
  input: Iterable<Frame>,
  send: Send,
): void {
  const sink = connect([restoreOrder, ...finalSteps], resultSink(outputs, send), beginRun({ memoryLimit }));
  for (const { bytes } of input) if (bytes.length > 0) sink.push(decodeBatch(bytes));
  sink.finish();
}
