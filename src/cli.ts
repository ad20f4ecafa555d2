#!/usr/bin/env node
import { CAN_RUN_SCRIPT, loadScript } from "./cli/script.js";

/** The code that these call makes a good cache for every command. */
const READING_COMMANDS = ["query", "fit", "summarize", "describe", "merge", "explain", "codegen"];
/** What Node calls them while they are idle. A write in progress has a name of its own. */
const STANDARD_STREAMS = ["PipeWrap", "TTYWrap"];

if (CAN_RUN_SCRIPT) {
  const { run, keepCode } = loadScript();
  await run();
  // Made after the run, the cache also holds the functions that were called.
  if (READING_COMMANDS.includes(process.argv[2])) keepCode();
  // With nothing left to wait for, this saves the 5 ms in which Node takes its heap apart.
  if (process.getActiveResourcesInfo().every((name) => STANDARD_STREAMS.includes(name))) process.exit();
} else {
  const { run } = await import("./cli/run.js");
  await run();
}
