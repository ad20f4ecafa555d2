import { TextFault } from "../failures.js";
import { afterLineEnd } from "../text/ascii.js";
import { SampleText } from "../text/sample-text.js";
import type { Window } from "../text/window.js";
import { type CsvDialect, FieldReader } from "./fields.js";

/**
 * A row with its cells as strings: of the sample, or one that a scan suspects. Bytes that are not UTF-8 show as U+FFFD.
 */
export interface SampleRecord {
  readonly cells: readonly string[];
  readonly quoted: readonly boolean[];
  readonly start: number;
  readonly line: number;
  /** Where the next line begins. */
  readonly end: number;
  readonly nextLine: number;
}

export interface Records {
  readonly records: readonly SampleRecord[];
  /** Why the records end early, and on which line. No `error` means that a quote is still open at the window's end. */
  readonly fault?: { readonly error: TextFault | undefined; readonly line: number };
}

/** Makes strings of the cells of one window's rows. */
export class RecordReader {
  private readonly fields: FieldReader;
  private readonly sample: SampleText;

  constructor(
    readonly window: Window,
    dialect: CsvDialect,
  ) {
    this.fields = new FieldReader(dialect);
    this.sample = new SampleText(window);
  }

  /** Undefined if a quote is still open at `limit`. Throws a `TextFault` if the row is malformed. */
  read(start: number, line: number, limit = this.window.end): SampleRecord | undefined {
    const { fields } = this;
    const { bytes } = this.window;
    const cells: string[] = [];
    const quoted: boolean[] = [];
    let nextLine = line + 1;
    let stop = start - 1;
    do {
      stop = fields.read(bytes, stop + 1, limit);
      if (stop < 0) return undefined;
      cells.push(this.cellText());
      quoted.push(fields.isQuoted);
      nextLine += fields.lines;
    } while (bytes[stop] === fields.delimiter);
    return { cells, quoted, start, line, end: afterLineEnd(bytes, stop), nextLine };
  }

  isBlank({ start }: SampleRecord): boolean {
    return this.fields.blankRowEnd(this.window.bytes, start) >= 0;
  }

  private cellText(): string {
    const { fields, sample } = this;
    if (!fields.hasEscapes) return sample.slice(fields.start, fields.end);
    const text = fields.unescape(this.window.bytes, fields.start, fields.end);
    return sample.decode(text.bytes.subarray(0, text.end));
  }
}

/** Up to `most` whole rows that are not blank. */
export function readRecords(
  window: Window,
  dialect: CsvDialect,
  from: number,
  firstLine: number,
  most: number,
): Records {
  const reader = new RecordReader(window, dialect);
  const records: SampleRecord[] = [];
  for (let start = from, line = firstLine; start < window.end && records.length < most; ) {
    let record: SampleRecord | undefined;
    try {
      record = reader.read(start, line);
    } catch (error) {
      if (error instanceof TextFault) return { records, fault: { error, line } };
      throw error;
    }
    if (!record) return { records, fault: { error: undefined, line } };
    if (record.end > window.end && window.next !== "nothing") break;
    if (!reader.isBlank(record)) records.push(record);
    start = record.end;
    line = record.nextLine;
  }
  return { records };
}

/** The most common number of cells; of equally common ones, the largest. */
export function usualWidth(records: readonly SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
