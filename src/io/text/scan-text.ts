import type { Batch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import { type ByteSource, readHead, viewOf } from "../bytes/source.js";
import { RetryError, TextFault } from "../failures.js";
import { BATCH_ROWS, type ByteRange, type FileScan } from "../layout.js";
import { LINE_FEED, RETURN } from "./ascii.js";
import type { CellDecoder } from "./cell-decoder.js";

const LONGEST_RECORD = 64 << 20;
export const SAMPLE_BYTES = 256 << 10;
export const LARGEST_SAMPLE = 16 << 20;

/** Scanners may look this far past the end of their bytes. */
const MARGIN = 32;

/** Bytes to scan. A line feed follows them, so that no loop over a field need check for the end. */
export interface Window {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly end: number;
  /** What follows: more bytes, another thread's range, or nothing. */
  readonly next: "bytes" | "range" | "nothing";
}

export interface RecordScanner {
  /** The rows in the batch so far. */
  rows: number;
  /** Where the scanner is, for messages. Column 0 means none. */
  readonly line: number;
  readonly column: number;
  /** Reads whole records until the batch is full or none is left, and returns where the next begins. */
  scan(window: Window, start: number): number;
}

function windowOver(bytes: Uint8Array, end: number, next: Window["next"]): Window {
  bytes[end] = LINE_FEED;
  return { bytes, view: viewOf(bytes), end, next };
}

export function windowOf(data: Uint8Array, next: Window["next"]): Window {
  const bytes = new Uint8Array(data.length + MARGIN);
  bytes.set(data);
  return windowOver(bytes, data.length, next);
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
  return new RetryError(fault.code, fault.message, place, { kind: "column", file, ...fault.learned });
}

/** Carries unfinished records from one chunk to the next. The receiver says how much of each window it used. */
async function* windows(source: ByteSource, scan: FileScan, skip: number): AsyncGenerator<Window, void, number> {
  const { range, watch } = scan;
  let bytes = new Uint8Array(MARGIN);
  let end = 0;
  let carried = 0;
  let toSkip = skip;
  for await (const whole of source.chunks(watch, range?.start, range?.end)) {
    const chunk = whole.subarray(toSkip);
    toSkip = Math.max(0, toSkip - whole.length);
    if (end + chunk.length + MARGIN > bytes.length) {
      const larger = new Uint8Array(2 * (end + chunk.length) + MARGIN);
      larger.set(bytes.subarray(0, end));
      bytes = larger;
    }
    bytes.set(chunk, end);
    end += chunk.length;
    // Waiting for a long record to double keeps the total work linear.
    if (end < Math.min(2 * carried, LONGEST_RECORD)) continue;
    const used = yield windowOver(bytes, end, "bytes");
    bytes.copyWithin(0, used, end);
    end -= used;
    carried = end;
    if (carried > LONGEST_RECORD) {
      const reason = `The record is longer than the limit of ${LONGEST_RECORD >> 20} MiB. Look for a quote that is never closed.`;
      throw new TextFault("RECORD_TOO_LONG", reason);
    }
  }
  yield windowOver(bytes, end, range && range.end !== source.size ? "range" : "nothing");
}

export const startsFile = (range: ByteRange | undefined): boolean => !range || range.start === 0;

/** Runs a scanner over a file or a range of it, leaving out the first `skip` bytes. */
export async function* scanText(
  source: ByteSource,
  scanner: RecordScanner,
  decoders: readonly CellDecoder[],
  scan: FileScan,
  skip: number,
): AsyncGenerator<Batch> {
  const file = source.name;
  const finish = (): Batch => {
    const length = scanner.rows;
    scanner.rows = 0;
    return { length, columns: decoders.map((decoder) => decoder.finish(length)) };
  };
  const input = windows(source, scan, skip);
  try {
    for (let step = await input.next(); !step.done; ) {
      const window = step.value;
      let at = scanner.scan(window, 0);
      while (scanner.rows === BATCH_ROWS) {
        yield finish();
        at = scanner.scan(window, at);
      }
      if (window.next === "range" && at < window.end) {
        const reason = "The file was divided among threads in the middle of a record. Run the query on one thread.";
        throw new RetryError("SPLIT_INSIDE_RECORD", reason, { file }, { kind: "unsplittable", file });
      }
      step = await input.next(at);
    }
    if (scanner.rows > 0) yield finish();
  } catch (fault) {
    const before = fault instanceof TextFault && scan.range ? await countLines(source, scan.range.start) : 0;
    throw located(fault, file, before + scanner.line, scanner.column);
  } finally {
    await input.return();
  }
}
