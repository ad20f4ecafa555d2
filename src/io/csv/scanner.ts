import type { Finding } from "../../runtime/warnings.js";
import { TextFault } from "../failures.js";
import { type CsvContent, TEXT_BATCH_ROWS } from "../layout.js";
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
import { tailStart } from "./footers.js";
import type { OddRows } from "./odd-rows.js";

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
    private readonly odd: OddRows,
    public line: number,
    machine: Machine | undefined,
  ) {
    this.fields = new FieldReader(content.dialect);
    this.fast =
      machine &&
      fastCsvRows(machine, content, decoders, ragged, odd.precheck, (decoder, window, cell, row) =>
        this.put(decoder, window, cell, row),
      );
  }

  findings(): Finding[] {
    return this.odd.findings();
  }

  scan(window: Window, start: number, due: number): number {
    const { end, next } = window;
    if (next === "range") return this.scanRows(window, start, due, end);
    let at = this.scanRows(window, start, due, tailStart(window, start, this.fields.delimiter, this.decoders.length));
    if (next === "bytes" || !this.hasRoom(at, due)) return at;
    this.odd.reachTail(window, at, this.line);
    at = this.scanRows(window, at, due, end);
    if (at < end && this.hasRoom(at, due)) throw unclosedQuote();
    return Math.min(at, end);
  }

  private hasRoom(at: number, due: number): boolean {
    return this.rows < TEXT_BATCH_ROWS && at < due;
  }

  /** The fast path reads as far as it can, then one row is read here, and so on. */
  private scanRows(window: Window, start: number, due: number, limit: number): number {
    for (let at = start; ; ) {
      if (this.fast && !this.odd.seesAll) at = this.fast.read(this, window, at, due, limit);
      if (at >= limit || !this.hasRoom(at, due)) return at;
      const { line } = this;
      const after = this.passRow(window, at, limit);
      if (after < 0) {
        this.line = line;
        return at;
      }
      at = after;
    }
  }

  /** Reads a row, or skips one that is not data. Returns where the next begins, or -1 if a quote is open at `limit`. */
  private passRow(window: Window, start: number, limit: number): number {
    const { line } = this;
    let stop = this.blankRowEnd(window.bytes, start);
    if (stop < 0) {
      this.column = 0;
      let odd = this.odd.isSuspect(window, start) ? this.odd.oddRow(window, start, line, limit, false) : undefined;
      try {
        if (!odd) stop = this.readRow(window, start, limit);
      } catch (fault) {
        odd = fault instanceof TextFault ? this.odd.oddRow(window, start, line, limit, true) : undefined;
        if (!odd) throw fault;
        for (const decoder of this.decoders) decoder?.forgetFrom(this.rows);
      }
      if (odd) this.line = odd.nextLine;
      if (odd || stop < 0) return odd?.end ?? stop;
    }
    this.line++;
    return afterLineEnd(window.bytes, stop);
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
