import { TextFault } from "../failures.js";
import { afterLineEnd } from "../text/ascii.js";
import { SampleText } from "../text/sample-text.js";
import type { Window } from "../text/window.js";
import { type CsvDialect, FieldReader } from "./fields.js";

/** A row of the sample. Bytes that are not UTF-8 show as U+FFFD. */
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
  /** Why the records end early, and on which line. */
  readonly fault?: { readonly error: TextFault | undefined; readonly line: number };
}

/** Up to `most` whole rows that are not blank. */
export function readRecords(
  window: Window,
  dialect: CsvDialect,
  from: number,
  firstLine: number,
  most: number,
): Records {
  const { bytes, end } = window;
  const fields = new FieldReader(dialect);
  const sample = new SampleText(window);
  const cellText = (): string => {
    if (!fields.hasEscapes) return sample.slice(fields.start, fields.end);
    const text = fields.unescape(bytes, fields.start, fields.end);
    return sample.decode(text.bytes.subarray(0, text.end));
  };
  const records: SampleRecord[] = [];
  for (let start = from, line = firstLine; start < end && records.length < most; ) {
    const cells: string[] = [];
    const quoted: boolean[] = [];
    let nextLine = line + 1;
    let stop = start - 1;
    try {
      do {
        stop = fields.read(bytes, stop + 1, end);
        if (stop < 0) return { records, fault: { error: undefined, line } };
        cells.push(cellText());
        quoted.push(fields.isQuoted);
        nextLine += fields.lines;
      } while (bytes[stop] === fields.delimiter);
    } catch (error) {
      if (error instanceof TextFault) return { records, fault: { error, line } };
      throw error;
    }
    const after = afterLineEnd(bytes, stop);
    if (after > end && window.next !== "nothing") break;
    if (fields.blankRowEnd(bytes, start) < 0) records.push({ cells, quoted, start, line, end: after, nextLine });
    start = after;
    line = nextLine;
  }
  return { records };
}

/** The most common number of cells; of equally common ones, the largest. */
export function usualWidth(records: readonly SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
