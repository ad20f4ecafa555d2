import { stat } from "node:fs/promises";
import { constants } from "node:os";
import { fileFailure, systemCode } from "../node/file-failure.js";
import { type Chunks, writeAtomically } from "../node/write-atomically.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes to standard output. A reader that has seen enough, such as `head`, ends the command quietly. */
export async function print(chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    const error = await new Promise((resolve) => process.stdout.write(chunk, resolve));
    if (systemCode(error) === "EPIPE") process.exit(0);
    if (error) throw fileFailure("written", "standard output", error);
  }
}

export const printLines = (lines: readonly string[]): Promise<void> => print([`${lines.join("\n")}\n`]);

/**
 * Writes a file whole or not at all. Signals are caught only here, where there is a temporary file to remove: at any
 * other time they end the process at once, even in the middle of a long sort.
 */
export async function save(path: string, chunks: Chunks): Promise<void> {
  const stop = (signal: (typeof SIGNALS)[number]): never => process.exit(128 + constants.signals[signal]);
  // Not for a pipe or a device: it has no temporary file, and an exit would wait for a write that is blocked on it.
  if (
    await stat(path).then(
      (stats) => stats.isFile(),
      () => true,
    )
  )
    for (const signal of SIGNALS) process.on(signal, stop);
  try {
    await writeAtomically(path, chunks);
  } catch (error) {
    if (systemCode((error as Error).cause) === "EPIPE") process.exit(0);
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
