// A run's rows as they come. Rows that have left cannot be taken back, so the types of files are settled first.
import { checkSignal } from "../cancel.js";
import type { Batch } from "../columns/column.js";
import { ownedBatch } from "../columns/copy.js";
import { batchBytes } from "../memory/sizes.js";
import { BatchStore } from "../memory/store.js";
import { Result } from "../results/result.js";
import { closeIterators } from "../sources/open.js";
import { type Sources, withRetries } from "../sources/source.js";
import type { Warning } from "../warnings.js";
import type { Output } from "./collect.js";
import type { Scan } from "./program.js";
import type { Run } from "./run.js";

/** Rows are held back up to this many bytes, in the hope that the scans end first. */
const HELD_BYTES = 16 << 20;
/** The same for input that cannot be read twice. Digits take up to four times as much in a column as in the input. */
const HELD_BYTES_OF_STREAM = 128 << 20;

/** The output's scans whose files may yet turn out to have other types. */
async function unsettledScans({ pendingScans }: Output, sources: Sources): Promise<Scan[]> {
  const scans: Scan[] = [];
  for (const scan of pendingScans) if (await sources.get(scan.table).mayChange?.(scan.fields)) scans.push(scan);
  return scans;
}

async function* heldThenRest(held: BatchStore, { batches: rest, signal }: Output): AsyncGenerator<Batch> {
  try {
    for (const batch of held.batches) {
      checkSignal(signal);
      yield batch;
    }
    held.clear();
    yield* rest;
  } finally {
    await rest.return(undefined);
  }
}

/**
 * Runs until no scan can ask for a new start, or none could be granted. If that gives too many rows to hold, the run
 * goes on as a trial whose rows are dropped, and a second run gives them. A stream cannot be read twice, so its rows are
 * held for as long as it keeps its first bytes and they have heldLimit, and then they leave.
 */
async function settle(sources: Sources, open: () => Output | Promise<Output>): Promise<Output> {
  const output = await open();
  const unsettled = await unsettledScans(output, sources);
  const isUnsettled = (): boolean => unsettled.some((scan) => output.pendingScans.has(scan)) && sources.canRestart();
  const mayDrop = await sources.areRepeatable();
  const held = new BatchStore(output.run.memory);
  const heldLimit = Math.min(mayDrop ? HELD_BYTES : HELD_BYTES_OF_STREAM, output.run.memory.limit / 4);
  let isTrial = false;
  try {
    while (isUnsettled() && (mayDrop || held.bytes <= heldLimit)) {
      const { done, value } = await output.batches.next();
      if (done) break;
      // The batch that ends a trial is not held, so it cannot pass the limit.
      isTrial ||= mayDrop && isUnsettled() && held.bytes + batchBytes(value) > heldLimit;
      if (isTrial) held.clear();
      else held.add(ownedBatch(value));
    }
    // A strict query fails here, before it has given a row.
    output.run.warnings();
  } catch (error) {
    await output.batches.return(undefined);
    throw error;
  }
  if (!isTrial) return { ...output, batches: heldThenRest(held, output) };
  await output.batches.return(undefined);
  return open();
}

/** An output whose types will not change in silence. If a file overturns them all the same, the run fails. */
export const settledOutput = (sources: Sources, open: () => Output | Promise<Output>): Promise<Output> =>
  withRetries(sources, () => settle(sources, open));

/** The output's batches. A strict query fails in place of the first that follows a warning, or else at its end. */
export async function* checkedBatches({ run, batches }: Output): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    run.warnings();
    yield batch;
  }
  run.warnings();
}

/** Makes a function that gives those of the run's warnings that it has not given before. */
export function warningsOnce(run: Run): () => Warning[] {
  const told = new Set<string>();
  return () => {
    const warnings = run.warnings().filter(({ message }) => !told.has(message));
    for (const { message } of warnings) told.add(message);
    return warnings;
  };
}

/**
 * A result for each batch. Warnings come with the first result after they are found. A last result without rows brings
 * any that are left, or the schema if no row came.
 */
export async function* streamResults(sources: Sources, open: () => Output | Promise<Output>): AsyncGenerator<Result> {
  let isEmpty = true;
  let isWhole = false;
  try {
    const { program, run, batches } = await settledOutput(sources, open);
    const newWarnings = warningsOnce(run);
    for await (const batch of batches) {
      isEmpty = false;
      yield new Result(program, [ownedBatch(batch)], newWarnings());
    }
    isWhole = true;
    const warnings = newWarnings();
    if (isEmpty || warnings.length > 0) yield new Result(program, [], warnings);
  } finally {
    await (isWhole ? closeIterators(sources) : sources.abandon());
  }
}
