import { checkHeap, NOTABLE_BYTES } from "../memory/heap.js";
import { valueBytes } from "../memory/sizes.js";
import { type DataType, isExact, isFloating, isReference, type Value } from "../types.js";
import { type Batch, type Column, makeColumn, type NumberArray, rowCount, valueAt } from "./column.js";

function allocate(type: DataType, length: number): NumberArray | Value[] {
  if (isReference(type)) return new Array<Value>(length).fill("");
  if (type.kind === "boolean") return new Uint8Array(length);
  return isFloating(type) || isExact(type) ? new Float64Array(length) : new Int32Array(length);
}

/** Fills a plain column of at most `capacity` rows, each set at most once. */
export class ColumnBuilder {
  /** May be written directly with a number or a boolean. The first bigint replaces it with a plain array. */
  values: NumberArray | Value[];
  /** Whether its strings or arrays take more than `heapLimit` bytes of the heap. A projection then ends its batch. */
  isFull = false;
  #validity: Uint8Array | null = null;
  #heapBytes = 0;
  #checkedBytes = 0;

  constructor(
    readonly type: DataType,
    private readonly capacity: number,
    private readonly heapLimit = Infinity,
  ) {
    this.values = allocate(type, capacity);
  }

  set(row: number, value: Value): void {
    if (value === null) {
      this.setNull(row);
      return;
    }
    if (typeof value === "bigint" && !Array.isArray(this.values)) this.values = Array.from(this.values);
    if (typeof value === "string" || typeof value === "object") this.#weigh(value);
    (this.values as Value[])[row] = value;
  }

  #weigh(value: Value): void {
    this.#heapBytes += valueBytes(value);
    this.isFull = this.#heapBytes > this.heapLimit;
    if (this.#heapBytes < this.#checkedBytes + NOTABLE_BYTES) return;
    this.#checkedBytes = this.#heapBytes;
    checkHeap(this.#heapBytes);
  }

  setNull(row: number): void {
    this.#validity ??= new Uint8Array((this.capacity + 7) >> 3).fill(255);
    this.#validity[row >> 3] &= ~(1 << (row & 7));
  }

  finish(length: number = this.capacity): Column {
    return makeColumn(this.type, length < this.capacity ? this.values.slice(0, length) : this.values, this.#validity);
  }
}

export function buildColumn(type: DataType, length: number, cell: (row: number) => Value): Column {
  const builder = new ColumnBuilder(type, length);
  for (let row = 0; row < length; row++) builder.set(row, cell(row));
  return builder.finish();
}

export const plainColumn = (column: Column): Column =>
  column.encoding === "plain" ? column : buildColumn(column.type, rowCount(column), (row) => valueAt(column, row));

/** The batch as a bundled module of any release can read it: without dictionaries, and with no text as bytes. */
export const portableBatch = ({ length, columns }: Batch): Batch => ({
  length,
  columns: columns.map((column) => (column.dictionary || column.text ? plainColumn(column) : column)),
});
