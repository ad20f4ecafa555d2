#!/usr/bin/env node
import { report } from "./failure.js";
import { createProgram } from "./program.js";

// A failed write is reported by its own callback.
process.stdout.on("error", () => undefined);
process.on("uncaughtException", (error) => process.exit(report(error)));
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exit(report(error));
}
