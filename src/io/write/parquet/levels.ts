// Parquet stores only the values that are present. Two levels for each place say where the NULLs and the lists are.
import { buildColumn } from "../../../runtime/columns/builder.js";
import { type Column, isValid, rowCount, withRows, wordsPerRow } from "../../../runtime/columns/column.js";
import { gatherValues } from "../../../runtime/columns/gather.js";
import type { DataType, Value } from "../../../runtime/types.js";
import { ByteBuffer } from "../byte-buffer.js";

/** The levels of one column, a byte each. Every list and every value is optional. */
export class Levels {
  /** How much of the path to a value is there: 1 for a value, and 2 more for each list around it. */
  readonly definitions = new ByteBuffer();
  /** The depth of the list that a place continues, or 0 if it starts a row. Empty if the column has no lists. */
  readonly repetitions = new ByteBuffer();
  /** The count of lists around a value. */
  readonly depth: number = 0;
  readonly valueType: DataType;

  constructor(type: DataType) {
    let inner = type;
    for (; inner.kind === "array"; inner = inner.element) this.depth++;
    this.valueType = inner;
  }

  /** Adds the levels of a column that has no dictionary. Returns its values, out of their lists and without NULLs. */
  add(column: Column): Column {
    return this.depth === 0 ? this.#addFlat(column) : this.#addLists(column);
  }

  clear(): void {
    this.definitions.clear();
    this.repetitions.clear();
  }

  #addFlat(column: Column): Column {
    const { validity } = column;
    const length = rowCount(column);
    const { definitions } = this;
    const first = definitions.length;
    definitions.reserve(length);
    definitions.length += length;
    definitions.bytes.fill(1, first, first + length);
    if (!validity) return column;
    const present = new Int32Array(length);
    let count = 0;
    for (let row = 0; row < length; row++) {
      if (isValid(validity, row)) present[count++] = row;
      else definitions.bytes[first + row] = 0;
    }
    return withRows(column, gatherValues(column.values, present.subarray(0, count), wordsPerRow(column)), null);
  }

  #addLists({ values, validity }: Column): Column {
    const found: Value[] = [];
    for (let row = 0; row < values.length; row++) this.#visit(isValid(validity, row) ? values[row] : null, 0, 0, found);
    return buildColumn(this.valueType, found.length, (at) => found[at]);
  }

  #visit(value: Value, depth: number, repetition: number, found: Value[]): void {
    if (Array.isArray(value) && value.length > 0) {
      for (let at = 0; at < value.length; at++)
        this.#visit(value[at], depth + 1, at === 0 ? repetition : depth + 1, found);
      return;
    }
    this.definitions.appendByte(2 * depth + (value === null ? 0 : 1));
    this.repetitions.appendByte(repetition);
    if (value !== null && depth === this.depth) found.push(value);
  }
}
