import { TextFault } from "../failures.js";
import { BATCH_ROWS, type CsvContent } from "../layout.js";
import { option } from "../options.js";
import { afterLineEnd, isLineEnd } from "../text/ascii.js";
import type { CellDecoder } from "../text/cell-decoder.js";
import type { FoundCell } from "../text/fast-column.js";
import type { FastRows } from "../text/fast-rows.js";
import type { RecordScanner } from "../text/scan-text.js";
import { BARE, QUOTED } from "../text/text-cells.js";
import type { Window } from "../text/window.js";
import type { Machine } from "../wasm/machine.js";
import { fastCsvRows } from "./fast-rows.js";
import { FieldReader, unclosedQuote } from "./fields.js";
import { footerKind, lastLineStart } from "./last-line.js";

/** Reads rows of CSV into decoders: one for each column of the file, or null where the column is not wanted. */
export class CsvScanner implements RecordScanner {
  rows = 0;
  column = 0;
  private readonly fields: FieldReader;
  private readonly fast: FastRows | undefined;

  constructor(
    private readonly content: CsvContent,
    private readonly decoders: readonly (CellDecoder | null)[],
    private readonly ragged: boolean,
    public line: number,
    machine: Machine | undefined,
  ) {
    this.fields = new FieldReader(content.dialect);
    this.fast =
      machine &&
      fastCsvRows(machine, content, decoders, ragged, (decoder, window, cell, row) =>
        this.put(decoder, window, cell, row),
      );
  }

  scan(window: Window, start: number, due: number): number {
    const { end, next } = window;
    if (next === "range") return this.scanRows(window, start, due, end);
    // The last line waits until it is known whether the file ends there.
    const lastLine = lastLineStart(window, start, this.fields.delimiter);
    let at = this.scanRows(window, start, due, lastLine);
    if (next === "bytes" || !this.hasRoom(at, due)) return at;
    if (at === lastLine && this.isFooter(window, at)) return end;
    at = this.scanRows(window, at, due, end);
    if (at < end && this.hasRoom(at, due)) throw unclosedQuote();
    return Math.min(at, end);
  }

  private hasRoom(at: number, due: number): boolean {
    return this.rows < BATCH_ROWS && at < due;
  }

  private isFooter(window: Window, start: number): boolean {
    const { totals, dialect } = this.content;
    const kind = dialect.verbatim && !totals ? undefined : footerKind(window, start, dialect.delimiter);
    if (kind !== "totals") return kind === "fence" && this.content.skip > 0;
    if (totals) return totals === "drop";
    this.column = 0;
    const reason = `The last row looks like totals, which would count everything twice. Set ${option("totals")} to "drop" or "keep".`;
    throw new TextFault("AMBIGUOUS_TOTALS", reason);
  }

  /** The fast path reads as far as it can, then one row is read here, and so on. */
  private scanRows(window: Window, start: number, due: number, limit: number): number {
    for (let at = start; ; ) {
      if (this.fast) at = this.fast.read(this, window, at, due, limit);
      if (at >= limit || !this.hasRoom(at, due)) return at;
      const { line } = this;
      const blankEnd = this.blankRowEnd(window.bytes, at);
      const stop = blankEnd < 0 ? this.readRow(window, at, limit) : blankEnd;
      if (stop < 0) {
        this.line = line;
        return at;
      }
      at = afterLineEnd(window.bytes, stop);
      this.line++;
    }
  }

  /** Returns the offset of the row's line end, or -1 if a quote is still open at `limit`. */
  private readRow(window: Window, start: number, limit: number): number {
    const { bytes } = window;
    const { fields, decoders } = this;
    let stop = start - 1;
    this.column = 0;
    do {
      const decoder = decoders[this.column++];
      stop = fields.read(bytes, stop + 1, limit);
      if (stop < 0) return stop;
      if (decoder) this.put(decoder, window, fields, this.rows);
      this.line += fields.lines;
    } while (bytes[stop] === fields.delimiter && this.column < decoders.length);
    if (this.column < decoders.length) this.fillShortRow(this.column, this.rows);
    else if (bytes[stop] === fields.delimiter) stop = this.skipExtraFields(bytes, stop, limit);
    if (stop < 0) return stop;
    this.rows++;
    this.fast?.noteGeneralRow();
    return stop;
  }

  private blankRowEnd(bytes: Uint8Array, start: number): number {
    if (!this.content.dialect.verbatim) return this.fields.blankRowEnd(bytes, start);
    return this.decoders.length > 1 && isLineEnd(bytes[start]) ? start : -1;
  }

  private put(decoder: CellDecoder, window: Window, cell: FoundCell, row: number): void {
    if (cell.hasEscapes) {
      const text = this.fields.unescape(window.bytes, cell.start, cell.end);
      decoder.put(text, 0, text.end, QUOTED, row);
    } else decoder.put(window, cell.start, cell.end, cell.isQuoted && !this.content.quotesAll ? QUOTED : BARE, row);
  }

  /** Empty fields beyond the last column are a spreadsheet's padding. */
  private skipExtraFields(bytes: Uint8Array, from: number, limit: number): number {
    const { fields } = this;
    let stop = from;
    for (this.column = this.decoders.length + 1; stop >= 0 && bytes[stop] === fields.delimiter; this.column++) {
      stop = fields.read(bytes, stop + 1, limit);
      if (stop < 0 || fields.start === fields.end) continue;
      const reason =
        `The row has more fields than the table's ${this.decoders.length}. Put quotes around text that holds the ` +
        `delimiter, or check ${option("delimiter")} and ${option("skip")}.`;
      throw new TextFault("MALFORMED_CSV", reason);
    }
    return stop;
  }

  private fillShortRow(count: number, row: number): void {
    this.column = 0;
    if (!this.ragged) {
      const reason =
        `The row has ${count} of the table's ${this.decoders.length} fields: the file may be cut short. ` +
        `To read missing fields as NULL, set ${option("ragged")}.`;
      throw new TextFault("MALFORMED_CSV", reason);
    }
    for (let column = count; column < this.decoders.length; column++) this.decoders[column]?.putNull(row);
  }
}
