#!/usr/bin/env node
import * as modules from "node:module";
import { report } from "./failure.js";
import { createProgram } from "./program.js";

// From Node 22 on, this saves compiling the same code at every start.
(modules as { enableCompileCache?: () => void }).enableCompileCache?.();
// A failed write is reported by its own callback.
process.stdout.on("error", () => undefined);
process.on("uncaughtException", (error) => process.exit(report(error)));
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exit(report(error));
}
