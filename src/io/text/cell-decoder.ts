import { type Column, makeColumn } from "../../runtime/columns/column.js";
import { type DataType, integerBits, isExact, type Value } from "../../runtime/types.js";
import { highHalf, lowHalf } from "../../runtime/values/exact.js";
import { BATCH_ROWS, type FileScan, type TextColumn, type WantedColumn } from "../layout.js";
import { ZERO } from "./ascii.js";
import { ByteDictionary, decodeUtf8 } from "./byte-dictionary.js";
import { ColumnReading } from "./column-reading.js";
import { scanDouble } from "./scan-double.js";
import { scanLong, scanScaled, TimestampScanner } from "./scan-exact.js";

/** Which scanner reads a column's usual spelling straight from the bytes. Dates and booleans repeat, and need none. */
const NO_SCANNER = 0;
const DOUBLES = 1;
const SCALED = 2;
const TIMESTAMPS = 3;

/** How a cell was written. Quotes keep a word such as NULL as text, and JSON's also keep digits as text. */
export const BARE = 0;
export const QUOTED = 1;
export const JSON_STRING = 2;

/** Joins accents to their letters, so that a word saved on macOS equals the same word saved elsewhere. */
export const composed = (text: string): string =>
  /[\u0300-\u036f\u1160-\u11ff\u3099\u309a]/.test(text) ? text.normalize() : text;

/**
 * Fills one column of a batch from cells of UTF-8. One class serves all types, so that scanners' calls stay
 * monomorphic. Setting a row again from the same cell is harmless.
 */
export class CellDecoder {
  readonly isText: boolean;
  private readonly type: DataType;
  private readonly reading: ColumnReading;
  private readonly scanner: number;
  private readonly scale: number;
  private readonly bound: number;
  private readonly timestamps = new TimestampScanner();
  /** The decimal mark that `scan` accepts, or -1 while that is not settled. */
  mark = -1;

  /** Each distinct cell is decoded once, into `meanings`. For text, that array is the column's dictionary. */
  private cells = new ByteDictionary();
  private meanings: Value[] = [];
  private nullWords: boolean[] = [];

  private numbers: Float64Array;
  private codes: Int32Array;
  private validity: Uint8Array | null = null;
  /** Values too large for `numbers`, which holds NaN in their place. */
  private words: Int32Array | null = null;
  private large: Map<number, bigint> | null = null;

  constructor(
    wanted: WantedColumn,
    private readonly column: TextColumn,
    preferred: number,
    private readonly request: FileScan,
  ) {
    const { type } = wanted;
    const bits = integerBits(type);
    this.type = type;
    this.isText = type.kind === "string";
    this.reading = new ColumnReading(wanted, column, preferred, request);
    this.scale = type.kind === "decimal" ? type.scale : 0;
    this.bound = Math.min(2 ** 53, type.kind === "decimal" ? Number(`1e${type.precision}`) : 2 ** (bits - 1));
    // A spelling of NULL such as -999 must not be taken for a number.
    if (request.options.nulls?.some((word) => /^-?\d/.test(word))) this.scanner = NO_SCANNER;
    else if (type.kind === "double") this.scanner = DOUBLES;
    else if (type.kind === "timestamp") this.scanner = TIMESTAMPS;
    else this.scanner = bits > 0 || type.kind === "decimal" ? SCALED : NO_SCANNER;
    this.numbers = new Float64Array(this.isText ? 0 : BATCH_ROWS);
    this.codes = new Int32Array(this.isText ? BATCH_ROWS : 0);
    this.followConvention();
  }

  /** Reads a value in its usual spelling and returns where it ends, or -1. If the cell goes on, call `put`. */
  scan(bytes: Uint8Array, view: DataView, start: number, row: number): number {
    if (this.scanner === DOUBLES) return scanDouble(bytes, view, start, this.mark, this.numbers, row);
    if (this.scanner === SCALED) {
      const end = scanScaled(bytes, start, this.mark, this.scale, this.bound, this.numbers, row);
      return end < 0 ? this.scanLong(bytes, start, row) : end;
    }
    return this.scanner === TIMESTAMPS ? this.timestamps.scan(bytes, start, this.numbers, row) : -1;
  }

  /** Sets a row from any cell. Four bytes must follow it in `view`, the first of them no part of a number. */
  put(bytes: Uint8Array, view: DataView, start: number, end: number, style: number, row: number): void {
    if (start === end && (style === BARE || !this.isText)) this.putNull(row);
    else if (this.isText) this.putText(bytes, view, start, end, style, row);
    else if (this.scan(bytes, view, start, row) !== end) this.putUnusual(bytes, view, start, end, row);
  }

  putText(bytes: Uint8Array, view: DataView, start: number, end: number, style: number, row: number): void {
    const code = this.cells.intern(view, start, end);
    if (code === this.meanings.length) this.addText(decodeUtf8(bytes, start, end), style);
    this.codes[row] = code;
    if (this.nullWords[code] && (style === BARE || this.request.options.nulls)) this.putNull(row);
  }

  putNull(row: number): void {
    this.validity ??= new Uint8Array(BATCH_ROWS >> 3).fill(255);
    this.validity[row >> 3] &= ~(1 << (row & 7));
    if (!this.isText) this.numbers[row] = 0;
  }

  /** Hands over the first `length` rows, and begins the next batch. */
  finish(length: number): Column {
    const column = this.isText
      ? makeColumn(
          this.type,
          this.codes.slice(0, length),
          this.validity,
          "dictionary",
          makeColumn(this.type, this.meanings),
        )
      : this.numberColumn(this.numbers.subarray(0, length));
    this.validity = null;
    this.words = null;
    this.large = null;
    if (this.cells.isFull) {
      this.cells = new ByteDictionary();
      this.meanings = [];
      this.nullWords = [];
    }
    return column;
  }

  private addText(text: string, style: number): void {
    const isNullWord = this.column.textNulls.includes(text);
    if (!isNullWord) this.reading.noticeText(text, style === JSON_STRING);
    this.meanings.push(this.request.options.verbatim ? text : composed(text));
    this.nullWords.push(isNullWord);
  }

  private followConvention(): void {
    const { convention } = this.reading;
    this.mark = convention === "." || convention === "," ? convention.charCodeAt(0) : -1;
  }

  private scanLong(bytes: Uint8Array, start: number, row: number): number {
    if (this.type.kind !== "bigint" || (bytes[start + 1] - ZERO) >>> 0 > 9) return -1;
    this.words ??= new Int32Array(2 * BATCH_ROWS);
    this.numbers[row] = Number.NaN;
    return scanLong(bytes, start, this.words, row);
  }

  private putUnusual(bytes: Uint8Array, view: DataView, start: number, end: number, row: number): void {
    const code = this.cells.intern(view, start, end);
    if (code === this.meanings.length) {
      this.meanings.push(this.reading.parse(decodeUtf8(bytes, start, end)));
      this.followConvention();
    }
    const value = this.meanings[code];
    if (value === null) this.putNull(row);
    else if (typeof value !== "bigint") this.numbers[row] = Number(value);
    else {
      this.large ??= new Map();
      this.large.set(row, value);
      this.numbers[row] = Number.NaN;
    }
  }

  private numberColumn(numbers: Float64Array): Column {
    const { type, validity, large } = this;
    if (type.kind === "boolean") return makeColumn(type, new Uint8Array(numbers), validity);
    if (type.kind !== "double" && type.kind !== "float" && !isExact(type)) {
      return makeColumn(type, new Int32Array(numbers), validity);
    }
    if (!(large || this.words) || !numbers.includes(Number.NaN)) {
      this.numbers = new Float64Array(BATCH_ROWS);
      return makeColumn(type, numbers, validity);
    }
    if (type.kind === "decimal") {
      const values = Array.from(numbers, (value, row) => large?.get(row) ?? value);
      return makeColumn(type, values, validity);
    }
    const words = this.words ?? new Int32Array(2 * numbers.length);
    for (let row = 0; row < numbers.length; row++) {
      const value = Number.isNaN(numbers[row]) ? large?.get(row) : numbers[row];
      if (value === undefined) continue;
      words[2 * row] = lowHalf(value);
      words[2 * row + 1] = highHalf(value);
    }
    return makeColumn(type, words.subarray(0, 2 * numbers.length), validity, "int64");
  }
}
