import { constants } from "node:os";
import { fileFailure, systemCode } from "../node/file-failure.js";
import { type Chunks, isReplaced, writeAtomically } from "../node/write-atomically.js";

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

/** The chunks, once the first has been made. */
async function begun(chunks: Chunks): Promise<Chunks> {
  const iterator = (async function* () {
    yield* chunks;
  })();
  const first = await iterator.next();
  return (async function* () {
    try {
      if (!first.done) yield first.value;
      yield* iterator;
    } finally {
      await iterator.return();
    }
  })();
}

/**
 * Writes a file whole or not at all. Nothing is opened until the first chunk has been made, and signals are caught only
 * while there is a temporary file to remove. Until then they end the process at once, even in the middle of a long sort.
 */
export async function save(path: string, given: Chunks): Promise<void> {
  const chunks = await begun(given);
  const stop = (signal: (typeof SIGNALS)[number]): never => process.exit(128 + constants.signals[signal]);
  // Not for a pipe or a device: it has no temporary file, and an exit would wait for a write that is blocked on it.
  if (await isReplaced(path)) for (const signal of SIGNALS) process.on(signal, stop);
  try {
    await writeAtomically(path, chunks);
  } catch (error) {
    if (systemCode((error as Error).cause) === "EPIPE") process.exit(0);
    throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
