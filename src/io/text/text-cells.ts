import type { Column } from "../../runtime/columns/column.js";
import type { FastText } from "../../runtime/text/fast-text.js";
import { textColumn } from "../../runtime/text/text-column.js";
import { TEXT_BATCH_ROWS } from "../layout.js";
import type { ReadOptions } from "../options.js";
import { decodeUtf8 } from "./byte-dictionary.js";
import type { ColumnReading } from "./column-reading.js";
import { Memo } from "./memo.js";
import { NullRows } from "./null-rows.js";
import { NullWords } from "./null-words.js";
import type { Window } from "./window.js";

/** How a cell was written. Quotes keep a word such as NULL as text, and JSON's also keep digits as text. */
export const BARE = 0;
export const QUOTED = 1;
export const JSON_STRING = 2;

/** Room beyond this is given up once a batch uses little of it. */
const KEPT_BYTES = 1 << 20;

/** Joins accents to their letters, so that a word saved on macOS equals the same word saved elsewhere. */
export const composed = (text: string): string =>
  /[\u0300-\u036f\u1160-\u11ff\u3099\u309a]/.test(text) ? text.normalize() : text;

/** Fills a text column, row after row. Each row's bytes follow those of the row before. */
export class TextCells {
  readonly kind = "text";
  readonly nulls = new NullRows();
  readonly nullWords: NullWords;
  /** Words that the user named are NULL even in quotes. */
  readonly hasQuotedNulls: boolean;
  readonly composes: boolean;
  private readonly spans = new Int32Array(2 * TEXT_BATCH_ROWS);
  private bytes = new Uint8Array(0);
  private style = BARE;
  /** For cells that have to be looked at as strings: the bytes to deliver in their place, if any. */
  private readonly replacements = new Memo((bytes, start, end) => this.replacement(bytes, start, end));

  constructor(
    readonly reading: ColumnReading,
    nullWords: readonly string[],
    options: ReadOptions,
  ) {
    this.nullWords = new NullWords(nullWords);
    this.hasQuotedNulls = options.nulls !== undefined;
    this.composes = !options.verbatim;
  }

  put(window: Window, start: number, end: number, style: number, row: number): void {
    const { bytes } = window;
    const isNullWord = this.nullWords.has(bytes, start, end);
    if (style === BARE ? isNullWord || start === end : isNullWord && this.hasQuotedNulls) this.putNull(row);
    else if ((this.reading.isWatching && !isNullWord) || !this.copy(bytes, start, end, row, 127)) {
      this.style = style;
      const replacement = this.replacements.get(window, start, end);
      if (replacement) this.copy(replacement, 0, replacement.length, row, 255);
      else this.copy(bytes, start, end, row, 255);
    }
  }

  putNull(row: number): void {
    this.nulls.add(row);
    this.place(row, 0);
  }

  /** Sets rows from `row` on to texts `first` to `end`, unchecked. Text i spans `offsets[i]` to `offsets[i + 1]`. */
  putRun(bytes: Uint8Array, offsets: Int32Array, first: number, end: number, row: number): void {
    if (first === end) return;
    const start = this.place(row, offsets[end] - offsets[first]);
    this.bytes.set(bytes.subarray(offsets[first], offsets[end]), start);
    const { spans } = this;
    const shift = start - offsets[first];
    for (let index = first, at = 2 * row, offset = start; index < end; at += 2) {
      spans[at] = offset;
      offset = offsets[++index] + shift;
      spans[at + 1] = offset;
    }
  }

  forgetFrom(row: number): void {
    this.nulls.forgetFrom(row);
  }

  /** The first `length` rows, as a view that the next batch overwrites. Begins that batch. */
  finish(length: number, fast: FastText | undefined): Column {
    const bytes = this.bytes.subarray(0, this.spans[2 * length - 1]);
    if (this.bytes.length > KEPT_BYTES + 4 * bytes.length) this.bytes = new Uint8Array(0);
    return textColumn(this.spans.subarray(0, 2 * length), this.nulls.finish(), { bytes, fast });
  }

  /** Gives a row room for `length` bytes, and returns where that begins. */
  private place(row: number, length: number): number {
    const start = row === 0 ? 0 : this.spans[2 * row - 1];
    if (start + length > this.bytes.length) {
      const larger = new Uint8Array(2 * start + length + 1024);
      larger.set(this.bytes.subarray(0, start));
      this.bytes = larger;
    }
    this.spans[2 * row] = start;
    this.spans[2 * row + 1] = start + length;
    return start;
  }

  /** Sets a row to these bytes. Returns false at a byte above `most`, so with 127 it takes only ASCII. */
  private copy(source: Uint8Array, start: number, end: number, row: number, most: number): boolean {
    let to = this.place(row, end - start);
    const { bytes } = this;
    for (let at = start; at < end; at++) {
      if (source[at] > most) return false;
      bytes[to++] = source[at];
    }
    return true;
  }

  private replacement(bytes: Uint8Array, start: number, end: number): Uint8Array | null {
    const text = decodeUtf8(bytes, start, end);
    if (!this.nullWords.has(bytes, start, end)) this.reading.noticeText(text, this.style === JSON_STRING);
    const joined = this.composes ? composed(text) : text;
    return joined === text ? null : new TextEncoder().encode(joined);
  }
}
