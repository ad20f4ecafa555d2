import { viewOf } from "../bytes/source.js";
import { TextFault } from "../failures.js";
import { BATCH_ROWS, type CsvContent } from "../layout.js";
import { option } from "../options.js";
import { afterLineEnd, COLON, isLineEnd, LINE_FEED, QUOTE, RETURN, SPACE } from "../text/ascii.js";

import { BARE, type CellDecoder, QUOTED } from "../text/cell-decoder.js";
import type { RecordScanner, Window } from "../text/scan-text.js";
import { FieldReader, unclosedQuote } from "./fields.js";
import { footerKind, lastLineStart } from "./last-line.js";

/**
 * The first byte from `start` that is the delimiter or below 14, as line ends are. It tests four bytes a step:
 * `(x - n) & ~x` has its top bit set in the first byte of `x` that is below `n`.
 */
function plainFieldEnd(view: DataView, start: number, delimiters: number): number {
  for (let at = start; ; at += 4) {
    const word = view.getInt32(at, true);
    const difference = word ^ delimiters;
    const found = (((difference - 0x01010101) & ~difference) | ((word - 0x0e0e0e0e) & ~word)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found ^ (found - 1))) >> 3);
  }
}

/** Reads rows of CSV into decoders: one for each column of the file, or null where the column is not wanted. */
export class CsvScanner implements RecordScanner {
  rows = 0;
  column = 0;
  private readonly fields: FieldReader;
  private unescaped = new Uint8Array(0);
  private unescapedView = viewOf(this.unescaped);

  constructor(
    private readonly content: CsvContent,
    private readonly decoders: readonly (CellDecoder | null)[],
    private readonly ragged: boolean,
    public line: number,
  ) {
    this.fields = new FieldReader(content.dialect);
  }

  scan(window: Window, start: number): number {
    const { bytes, view, end, next } = window;
    if (next === "range") return this.scanRows(bytes, view, start, end);
    // The last line waits until it is known whether the file ends there.
    let at = this.scanRows(bytes, view, start, lastLineStart(window, start, this.fields.delimiter));
    if (next === "bytes" || this.rows === BATCH_ROWS) return at;
    if (at === lastLineStart(window, start, this.fields.delimiter) && this.isFooter(window, at)) return end;
    at = this.scanRows(bytes, view, at, end);
    if (at < end && this.rows < BATCH_ROWS) throw unclosedQuote();
    return Math.min(at, end);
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

  /** The hot loop. Plain fields are decoded in the pass that finds their end; any other goes to `readField`. */
  private scanRows(bytes: Uint8Array, view: DataView, start: number, limit: number): number {
    const { decoders } = this;
    const { delimiter } = this.fields;
    const delimiters = delimiter * 0x01010101;
    const splitsTimes = delimiter === SPACE || delimiter === COLON;
    const last = decoders.length - 1;
    let rowStart = start;
    let row = this.rows;
    while (rowStart < limit && row < BATCH_ROWS) {
      if (bytes[rowStart] <= SPACE || bytes[rowStart] === delimiter) {
        const blankEnd = this.blankRowEnd(bytes, rowStart);
        if (blankEnd >= 0) {
          rowStart = afterLineEnd(bytes, blankEnd);
          this.line++;
          continue;
        }
      }
      const firstLine = this.line;
      let at = rowStart;
      let stop = 0;
      let column = 0;
      for (; ; column++) {
        const decoder = decoders[column];
        let byte = bytes[at];
        stop = at;
        if (decoder !== null && !decoder.isText) {
          // A decoder would run on past a delimiter that can be part of its values.
          stop = splitsTimes || decoder.mark === delimiter ? -1 : decoder.scan(bytes, view, at, row);
          byte = stop < 0 ? 0 : bytes[stop];
          if (byte !== delimiter && byte !== LINE_FEED && byte !== RETURN) stop = -1;
        } else if (byte <= QUOTE || byte === delimiter) {
          stop = -1;
        } else {
          stop = plainFieldEnd(view, at, delimiters);
          byte = bytes[stop];
          if (byte !== delimiter && byte !== LINE_FEED && byte !== RETURN) stop = -1;
          else if (decoder !== null) {
            this.column = column + 1;
            if (bytes[stop - 1] <= SPACE) stop = -1;
            else decoder.putText(bytes, view, at, stop, BARE, row);
          }
        }
        if (stop < 0) {
          stop = this.readField(bytes, view, at, limit, column, row);
          if (stop < 0) break;
          byte = bytes[stop];
        }
        if (byte !== delimiter || column === last) break;
        at = stop + 1;
      }
      if (stop >= 0 && bytes[stop] === delimiter) stop = this.skipExtraFields(bytes, stop, limit);
      if (stop < 0) {
        this.line = firstLine;
        break;
      }
      if (column < last) this.fillShortRow(column + 1, row);
      rowStart = afterLineEnd(bytes, stop);
      this.line++;
      row++;
    }
    this.rows = row;
    return rowStart;
  }

  private blankRowEnd(bytes: Uint8Array, start: number): number {
    if (!this.content.dialect.verbatim) return this.fields.blankRowEnd(bytes, start);
    return this.decoders.length > 1 && isLineEnd(bytes[start]) ? start : -1;
  }

  private readField(bytes: Uint8Array, view: DataView, at: number, limit: number, column: number, row: number): number {
    const { fields } = this;
    const decoder = this.decoders[column];
    this.column = column + 1;
    const stop = fields.read(bytes, at, limit);
    if (stop < 0) return stop;
    if (decoder && fields.hasEscapes) {
      if (this.unescaped.length < stop - at + 32) {
        this.unescaped = new Uint8Array(2 * (stop - at) + 32);
        this.unescapedView = viewOf(this.unescaped);
      }
      const length = fields.unescape(bytes, this.unescaped);
      this.unescaped[length] = QUOTE;
      decoder.put(this.unescaped, this.unescapedView, 0, length, QUOTED, row);
    } else {
      decoder?.put(
        bytes,
        view,
        fields.start,
        fields.end,
        fields.isQuoted && !this.content.quotesAll ? QUOTED : BARE,
        row,
      );
    }
    this.line += fields.lines;
    return stop;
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
