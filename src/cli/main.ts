#!/usr/bin/env node
// The command is built twice: as modules that share the library's chunks, and as one script that starts twice as fast.
import { runScript, suitsScript } from "./script.js";

if (suitsScript(process.argv.slice(2))) await runScript();
else {
  // From Node 22 on, this saves compiling the modules at every start.
  const modules = await import("node:module");
  (modules as { enableCompileCache?: () => void }).enableCompileCache?.();
  await (await import("./run.js")).run();
}
