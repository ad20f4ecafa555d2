#!/usr/bin/env node
// The command is built twice: as modules that share the library's chunks, and as one script that starts twice as fast.
import { loadScript, suitsScript } from "./script.js";

if (suitsScript(process.argv.slice(2))) {
  const { run, keepCode } = loadScript(import.meta.url);
  await run();
  // Made after the run, the cache also holds the functions that were called.
  keepCode();
} else {
  // From Node 22 on, this saves compiling the modules at every start.
  const modules = await import("node:module");
  (modules as { enableCompileCache?: () => void }).enableCompileCache?.();
  await (await import("./run.js")).run();
}
