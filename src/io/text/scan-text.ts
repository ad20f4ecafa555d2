import type { Batch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import type { Finding } from "../../runtime/warnings.js";
import { type ByteSource, readHead } from "../bytes/source.js";
import { SchemaRetry, TextFault } from "../failures.js";
import { type ByteRange, type FileScan, TEXT_BATCH_ROWS } from "../layout.js";
import type { Machine } from "../wasm/machine.js";
import { openWorkspace, type Workspace } from "../wasm/workspace.js";
import { LINE_FEED, RETURN } from "./ascii.js";
import type { CellDecoder } from "./cell-decoder.js";
import { type Window, windowOf } from "./window.js";
import { windows } from "./windows.js";

export const SAMPLE_BYTES = 256 << 10;
export const LARGEST_SAMPLE = 16 << 20;
/** A batch of long records ends early: its records all begin within this many bytes of the file. */
const BATCH_BYTES = 16 << 20;

export interface RecordScanner {
  /** The rows in the batch so far. */
  rows: number;
  /** Where the scanner is, for messages. Column 0 means none. */
  line: number;
  readonly column: number;
  /** What it has found suspect, with lines that count as `line` does. */
  findings?(): Finding[];
  /** Reads whole records that begin before `due`, until the batch is full. Returns where it has come to. */
  scan(window: Window, start: number, due: number): number;
}

/** How a format reads one file. */
export interface TextReading {
  readonly decoders: readonly CellDecoder[];
  /** The count of bytes before the first record. */
  readonly skip: number;
  readonly isLong: boolean;
  /** The scanner has a fast path if it is given a machine. */
  scanner(machine: Machine | undefined): RecordScanner;
}

export async function readSample(source: ByteSource, length: number): Promise<Window> {
  const head = await readHead(source, length);
  return windowOf(head, head.length < length ? "nothing" : "bytes");
}

async function countLines(source: ByteSource, end: number): Promise<number> {
  let lines = 0;
  let previous = 0;
  const count = (chunk: Uint8Array): void => {
    for (let at = 0; at < chunk.length; at++) {
      if (chunk[at] === RETURN || (chunk[at] === LINE_FEED && previous !== RETURN)) lines++;
      previous = chunk[at];
    }
  };
  for await (const chunk of source.chunks(undefined, 0, end)) count(chunk);
  return lines;
}

/** Gives a scanner's fault its place. Other errors pass through. */
export function located(fault: unknown, file: string, line: number, column = 0): unknown {
  if (!(fault instanceof TextFault)) return fault;
  const place = { file, line, column: column || undefined };
  if (!fault.learned) return new SinterError(fault.code, fault.message, place);
  return new SchemaRetry(fault.code, fault.message, place, { file, ...fault.learned });
}

export const startsFile = (range: ByteRange | undefined): boolean => !range || range.start === 0;

async function* batchesOf(
  source: ByteSource,
  scan: FileScan,
  reading: TextReading,
  workspace: Workspace | undefined,
): AsyncGenerator<Batch> {
  const file = source.name;
  const scanner = reading.scanner(workspace?.machine);
  const finish = (): Batch => {
    const length = scanner.rows;
    scanner.rows = 0;
    return { length, columns: reading.decoders.map((decoder) => decoder.finish(length, workspace?.fast)) };
  };
  const input = windows(source, scan, reading.skip, workspace?.machine);
  try {
    for (let step = await input.next(), due = BATCH_BYTES; !step.done; ) {
      const window = step.value;
      let at = scanner.scan(window, 0, due);
      while (scanner.rows === TEXT_BATCH_ROWS || at >= due) {
        due = (scanner.rows === TEXT_BATCH_ROWS ? at : due) + BATCH_BYTES;
        if (scanner.rows > 0) yield finish();
        at = scanner.scan(window, at, due);
      }
      if (window.next === "range" && at < window.end) {
        const reason = "The file was divided among threads in the middle of a record. Run the query on one thread.";
        throw new SchemaRetry("SPLIT_INSIDE_RECORD", reason, { file }, { kind: "unsplittable", file });
      }
      due -= at;
      step = await input.next(at);
    }
    if (scanner.rows > 0) yield finish();
  } catch (fault) {
    const before = fault instanceof TextFault && scan.range ? await countLines(source, scan.range.start) : 0;
    throw located(fault, file, before + scanner.line, scanner.column);
  } finally {
    await input.return();
    const findings = scanner.findings?.() ?? [];
    const before = findings.length > 0 && scan.range ? await countLines(source, scan.range.start) : 0;
    scan.findings.push(...findings.map((finding) => ({ ...finding, file, line: before + (finding.line ?? 0) })));
  }
}

/** Runs a scanner over a file or a range of it. A batch is good only until the next is asked for. */
export async function* scanText(source: ByteSource, scan: FileScan, reading: TextReading): AsyncGenerator<Batch> {
  // A short file is read in less time than WebAssembly takes to load.
  const workspace = (scan.options.fastPaths ?? reading.isLong) ? await openWorkspace() : undefined;
  try {
    yield* batchesOf(source, scan, reading, workspace);
  } finally {
    workspace?.release();
  }
}
