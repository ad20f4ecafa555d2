import { report } from "./failure.js";
import { createProgram } from "./program.js";

/** Runs the command that the process's arguments give. A failure ends the process. */
export async function run(): Promise<void> {
  // A failed write is reported by its own callback.
  process.stdout.on("error", () => undefined);
  process.on("uncaughtException", (error) => process.exit(report(error)));
  try {
    await createProgram().parseAsync();
  } catch (error) {
    process.exit(report(error));
  }
}
