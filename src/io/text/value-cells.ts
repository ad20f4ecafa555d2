import { type Column, makeColumn } from "../../runtime/columns/column.js";
import {
  type DataType,
  integerBits,
  isDatetime,
  isFloating,
  needsNoZone,
  type TimeType,
  UTC,
  type Value,
} from "../../runtime/types.js";
import { addExact, fitBits, fromHalves, highHalf, lowHalf } from "../../runtime/values/exact.js";
import { fromLocal } from "../../runtime/values/zone.js";
import { TEXT_BATCH_ROWS } from "../layout.js";
import type { ReadOptions } from "../options.js";
import { decodeUtf8 } from "./byte-dictionary.js";
import type { ColumnReading } from "./column-reading.js";
import { Memo } from "./memo.js";
import { narrowColumn } from "./narrow-column.js";
import { NullRows } from "./null-rows.js";
import { NullWords } from "./null-words.js";
import { readUsualDouble, readUsualExact } from "./usual-number.js";
import { usualDate, usualTimestamp, writtenOffset } from "./usual-time.js";
import type { Window } from "./window.js";

/**
 * Fills a column of numbers, dates or booleans, in any order of rows. A cell in its type's usual spelling is read from
 * its bytes, and says nothing new about the column. Any other is made a string and goes to `ColumnReading`.
 */
export class ValueCells {
  readonly kind = "values";
  readonly nulls = new NullRows();
  /** The user's words for NULL that could be taken for a value in its usual spelling, such as -999. */
  readonly nullWords: NullWords;
  /** Eight bytes a row: a double in a floating column, and otherwise a 64-bit integer. */
  readonly words = new Int32Array(2 * TEXT_BATCH_ROWS);
  /** The decimals that are too long for `words`, by row. */
  readonly large = new Map<number, bigint>();
  readonly scale: number;
  readonly needsZone: boolean;
  /** An exact value in its usual spelling is smaller than this. */
  readonly bound: number;
  private readonly doubles = new Float64Array(this.words.buffer);
  private readonly unusual = new Memo((bytes, start, end) => this.reading.parse(decodeUtf8(bytes, start, end)));

  constructor(
    readonly reading: ColumnReading,
    readonly type: DataType,
    options: ReadOptions,
  ) {
    this.nullWords = new NullWords(options.nulls?.filter((word) => /^-?\d(.*\S)?$/.test(word)) ?? []);
    this.needsZone = !needsNoZone(type);
    this.scale = type.kind === "decimal" ? type.scale : 0;
    this.bound = Math.min(
      2 ** 63,
      type.kind === "decimal" ? Number(`1e${type.precision}`) : 2 ** (integerBits(type) - 1),
    );
  }

  put(window: Window, start: number, end: number, _style: number, row: number): void {
    const { bytes } = window;
    if (start === end || this.nullWords.has(bytes, start, end)) this.putNull(row);
    else if (!this.putUsual(bytes, start, end, row)) this.putValue(this.unusual.get(window, start, end), row);
  }

  putNull(row: number): void {
    this.nulls.add(row);
    this.doubles[row] = 0;
  }

  forgetFrom(row: number): void {
    this.nulls.forgetFrom(row);
    for (const other of this.large.keys()) if (other >= row) this.large.delete(other);
  }

  /** The first `length` rows, as a view that the next batch overwrites. Begins that batch. */
  finish(length: number): Column {
    const { type, words, large } = this;
    const validity = this.nulls.finish();
    if (isFloating(type)) return makeColumn(type, this.doubles.subarray(0, length), validity);
    if (large.size === 0) return narrowColumn(type, words.subarray(0, 2 * length), validity);
    const values = Array.from({ length }, (_, row) => large.get(row) ?? fromHalves(words[2 * row], words[2 * row + 1]));
    large.clear();
    return makeColumn(type, values, validity);
  }

  /**
   * Corrects a timestamp in its usual spelling, which was read as an instant, in UTC if it names no offset. A TIMESTAMP
   * without an offset belongs in the query's zone. A TIMESTAMP_NTZ with one keeps its written clock time.
   */
  placeInZone(bytes: Uint8Array, start: number, end: number, row: number): void {
    const { kind, zone } = this.type as TimeType;
    const offset = writtenOffset(bytes, start, end);
    if (Number.isNaN(offset) !== (kind === "timestamp")) return;
    const micros = fromHalves(this.words[2 * row], this.words[2 * row + 1]);
    const placed = kind === "timestamp" ? fromLocal(micros, zone ?? UTC) : addExact(micros, offset);
    this.words[2 * row] = lowHalf(placed);
    this.words[2 * row + 1] = highHalf(placed);
  }

  private putUsual(bytes: Uint8Array, start: number, end: number, row: number): boolean {
    const { doubles } = this;
    const { kind } = this.type;
    if (kind === "boolean") return false;
    if (isDatetime(this.type)) {
      const value = kind === "date" ? usualDate(bytes, start, end) : usualTimestamp(bytes, start, end);
      if (Number.isNaN(value)) return false;
      this.words[2 * row] = lowHalf(value);
      this.words[2 * row + 1] = highHalf(value);
      if (this.needsZone) this.placeInZone(bytes, start, end, row);
      return true;
    }
    const { mark } = this.reading;
    if (kind === "double") return readUsualDouble(bytes, start, end, mark, doubles, row);
    if (kind !== "float") return readUsualExact(bytes, start, end, mark, this.scale, this.bound, this.words, row);
    if (!readUsualDouble(bytes, start, end, mark, doubles, row)) return false;
    doubles[row] = Math.fround(doubles[row]);
    return Number.isFinite(doubles[row]);
  }

  private putValue(value: Value, row: number): void {
    if (value === null) this.putNull(row);
    else if (isFloating(this.type)) this.doubles[row] = value as number;
    else if (typeof value === "bigint" && fitBits(value, 64) === null) this.large.set(row, value);
    else {
      const integer = typeof value === "bigint" ? value : Number(value);
      this.words[2 * row] = lowHalf(integer);
      this.words[2 * row + 1] = highHalf(integer);
    }
  }
}
