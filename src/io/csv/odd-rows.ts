import type { Finding } from "../../runtime/warnings.js";
import { TextFault } from "../failures.js";
import type { CsvContent } from "../layout.js";
import { option, type ReadOptions } from "../options.js";
import type { Window } from "../text/window.js";
import { findFooters, noteKind } from "./footers.js";
import { mayBeOdd, precheckTable, STOPS_AT_BLANK, STOPS_AT_PART } from "./precheck.js";
import { RecordReader, readRecords, type SampleRecord } from "./records.js";
import { headingKey, sortedKey } from "./report.js";
import { Totals } from "./totals.js";
import { isPlainTotal, labelOf } from "./totals-labels.js";

/** After this many suspect rows have proved to be data, the precheck no longer stops at blank or partial labels. */
const MOST_FALSE_ALARMS = 64;

const settleTotals = (): string => `Set ${option("totals")} to "drop" or "keep".`;

type Oddity = "totals" | "dropped" | "extra" | "note" | "header";

const wordings = (): Readonly<Record<Oddity, Finding>> => ({
  totals: {
    code: "AMBIGUOUS_TOTALS",
    reason: `A row looks like totals, which would count everything twice. ${settleTotals()}`,
  },
  dropped: { code: "TOTALS_DROPPED", reason: "Dropped {rows} of totals.", isAsked: true },
  extra: {
    code: "TOTALS_DROPPED",
    reason: `Dropped {rows} of totals with a label beyond the last column. Set ${option("totals")} to "drop" to say so.`,
  },
  note: {
    code: "FOOTER_DROPPED",
    reason: `Dropped {rows} that looked like notes. Set ${option("footer")} to "drop" or "keep".`,
  },
  header: {
    code: "HEADER_REPEATED",
    reason: `Dropped {rows} equal to the header. To keep such rows, set ${option("verbatim")}.`,
  },
});

/** Finds the rows of a scan that are not data: the header again, totals, and notes. */
export class OddRows {
  readonly precheck: Uint8Array;
  private readonly totals: Totals;
  private readonly delimiter: number;
  private reader: RecordReader | undefined;
  /** The offsets of the notes, of the last row, and of the last row that is no note. Set by `reachTail`. */
  private tail:
    | { readonly footers: Map<number, "tool" | "note">; readonly last: number; readonly lastData: number }
    | undefined;
  private isTailSuspect = false;
  private falseAlarms = 0;
  private readonly found = new Map<Oddity, { readonly line: number; rows: number }>();

  constructor(
    private readonly content: CsvContent,
    private readonly options: ReadOptions,
    private readonly canRestart: () => boolean,
  ) {
    this.precheck = precheckTable(content.report);
    this.totals = new Totals(content.report);
    this.delimiter = content.dialect.delimiter.charCodeAt(0);
  }

  /** Whether every row must be looked at, which rules out the fast path. */
  get seesAll(): boolean {
    return this.isTailSuspect || this.content.report.search === "sums";
  }

  findings(): Finding[] {
    return Array.from(this.found, ([kind, place]) => ({ ...wordings()[kind], ...place }));
  }

  /** Hears that the rest of the window, from the row at `start`, ends the file. */
  reachTail(window: Window, start: number, line: number): void {
    if (this.tail) return;
    const { records, fault } = readRecords(window, this.content.dialect, start, line, Infinity);
    const last = fault ? [] : records;
    const footers = findFooters(last, this.content.report, window, this.options);
    const lastData = last.findLast((row) => !footers.has(row.start));
    const { labels } = this.content.report;
    this.isTailSuspect =
      footers.size > 0 || last.some(({ cells }) => cells.some(labelOf) || labels.some((at) => !cells[at]));
    this.tail = { footers, last: last.at(-1)?.start ?? -1, lastData: lastData?.start ?? -1 };
  }

  isSuspect({ bytes }: Window, start: number): boolean {
    return this.seesAll || mayBeOdd(this.precheck, bytes, start, this.delimiter);
  }

  /** The row at `start`, if it is to be left out. `isFaulty` says that it could not be read as data. */
  oddRow(window: Window, start: number, line: number, limit: number, isFaulty: boolean): SampleRecord | undefined {
    if (this.reader?.window !== window) this.reader = new RecordReader(window, this.content.dialect);
    let row: SampleRecord | undefined;
    try {
      row = this.reader.read(start, line, limit);
    } catch (fault) {
      // The scanner raises it, with its column.
      if (!(fault instanceof TextFault)) throw fault;
    }
    return row && (this.isHeading(row) || this.isNote(row, isFaulty) || this.isTotals(row)) ? row : undefined;
  }

  private count(kind: Oddity, line: number): void {
    const place = this.found.get(kind) ?? { line, rows: 0 };
    place.rows++;
    this.found.set(kind, place);
  }

  private isHeading({ cells, line }: SampleRecord): boolean {
    const { headings, typed } = this.content.report;
    // Names have letters where the data has numbers.
    if (headings.length === 0 || typed.some((isTyped, at) => isTyped && /^-?\d+\.\d/.test(cells[at]))) return false;
    const key = headingKey(cells);
    if (headings.includes(key)) {
      if (!typed.includes(true)) this.count("header", line);
      return true;
    }
    const isReordered = (heading: string): boolean =>
      heading.length === key.length && sortedKey(heading) === sortedKey(key);
    if (!typed.includes(true) || !headings.some(isReordered)) return false;
    const reason =
      "The header comes again with its columns in another order. Read the files that were joined by a pattern.";
    throw new TextFault("MALFORMED_CSV", reason);
  }

  private isNote(row: SampleRecord, isFaulty: boolean): boolean {
    const { footer } = this.options;
    const width = this.content.columns.length;
    const isBetweenPages = isFaulty && row.cells.length < width && footer !== "keep";
    const kind = this.tail?.footers.get(row.start) ?? (isBetweenPages ? noteKind(row, width) : undefined);
    if (kind === "note" && !footer) this.count("note", row.line);
    return kind !== undefined;
  }

  private isTotals({ cells, start, line }: SampleRecord): boolean {
    const { totals, verbatim } = this.options;
    const { report, columns } = this.content;
    if (totals === "keep" || (verbatim && !totals)) return false;
    const endsPlainly = start === this.tail?.last && isPlainTotal(cells) && /\d/.test(cells.join());
    if (endsPlainly && !totals && report.refusesLastTotal)
      throw new TextFault(
        "AMBIGUOUS_TOTALS",
        `The last row looks like totals, which would count everything twice. ${settleTotals()}`,
      );

    const verdict = endsPlainly && totals ? "totals" : this.totals.judge(cells, start === this.tail?.lastData);
    // A short file was judged whole, sums and all, when it was inspected.
    const isDoubtful = verdict === "doubtful" && this.content.isLong;
    if (isDoubtful && this.canRestart())
      throw new TextFault("AMBIGUOUS_TOTALS", `A row may be totals. ${settleTotals()}`, { kind: "sums" });
    if (verdict !== "totals" && !isDoubtful) {
      if (++this.falseAlarms === MOST_FALSE_ALARMS && !totals) this.precheck[0] &= ~(STOPS_AT_BLANK | STOPS_AT_PART);
      return false;
    }
    const kind = isDoubtful ? "totals" : totals ? "dropped" : cells[columns.length] ? "extra" : "totals";
    this.count(kind, line);
    return kind !== "totals";
  }
}
