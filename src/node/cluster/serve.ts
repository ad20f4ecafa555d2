import type * as fs from "node:fs";
import type * as threads from "node:worker_threads";
import { SinterError } from "../../runtime/errors.js";
import type { Program } from "../../runtime/execution/program.js";
import { describe } from "./describe.js";
import { runFinal } from "./final.js";
import { readFrames, writeFrames } from "./frames.js";
import { runMerge } from "./merge.js";
import { runPartial } from "./partial.js";
import { END, FAILURE, jsonFrame, type PipeFrame, type Pipes, PROTOCOL, type Send, type Task } from "./protocol.js";
import { splitProgram } from "./split.js";

/** The caller's `require`. A bundle imports nothing itself, so that it loads in a browser. */
interface Require {
  (name: "node:fs"): typeof fs;
  (name: "node:worker_threads"): typeof threads;
}

/**
 * Kills this process when its parent dies. It has its own thread, as the main one may be deep in a user's aggregate.
 */
const WATCHDOG = `
const { workerData: fd } = require("node:worker_threads");
const stop = () => process.kill(process.pid, "SIGKILL");
new (require("node:net").Socket)({ fd, writable: false }).on("close", stop).on("error", stop).resume();
`;

function runTask(program: Program, task: Task, input: Iterable<PipeFrame>, send: Send): void {
  const plan = splitProgram(program);
  if (task.stage === "describe") send([jsonFrame(0, describe(plan))]);
  else if (task.stage === "partial") runPartial(plan, task, input, send);
  else (task.stage === "merge" ? runMerge : runFinal)(plan, input, send);
}

function failureFrame(error: unknown): PipeFrame {
  const { code, message } = error instanceof SinterError ? error : new SinterError("TASK_FAILED", String(error));
  return jsonFrame(FAILURE, { code, message: message.slice(`[${code}] `.length) });
}

/** A bundle's `cluster` export. */
export const clusterOf = (program: Program) => ({
  protocol: PROTOCOL,
  serve(task: Task, pipes: Pipes, load: Require): void {
    const files = load("node:fs");
    const { Worker } = load("node:worker_threads");
    new Worker(WATCHDOG, { eval: true, execArgv: [], workerData: pipes.lifeline }).unref();
    const send: Send = (frames) => writeFrames(files, pipes.output, frames);
    try {
      runTask(program, task, readFrames(files, pipes.input), send);
      send([{ tag: END, bytes: new Uint8Array(0) }]);
    } catch (error) {
      send([failureFrame(error)]);
    }
  },
});
