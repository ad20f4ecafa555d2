import type { SchemaElement } from "hyparquet-writer";
import { type Column, rowCount } from "../../../runtime/columns/column.js";
import { ByteBuffer } from "../byte-buffer.js";
import { appendText, bytesOf, exactWords } from "../stored-values.js";
import { textSpans } from "../text-spans.js";

/** What precedes each text. */
export const LENGTH_BYTES = 4;

export type StoredType = NonNullable<SchemaElement["type"]>;

/** The bytes of a value, for the types where that is fixed. */
const WIDTHS: Partial<Record<StoredType, number>> = {
  BOOLEAN: 1,
  INT32: 4,
  INT64: 8,
  FLOAT: 4,
  DOUBLE: 8,
  FIXED_LEN_BYTE_ARRAY: 16,
};

function bigEndianDecimals(column: Column): Uint8Array {
  const words = exactWords(column, 4);
  const view = new DataView(new ArrayBuffer(words.byteLength));
  // `at ^ 3` reverses each four words.
  for (let at = 0; at < words.length; at++) view.setInt32(4 * at, words[at ^ 3]);
  return bytesOf(view);
}

function fixedWidthValues(column: Column, type: StoredType): ArrayBufferView {
  const values = column.values as ArrayLike<number>;
  switch (type) {
    case "BOOLEAN":
      return new Uint8Array(values);
    case "INT32":
      return new Int32Array(values);
    case "INT64":
      return exactWords(column, 2);
    case "FLOAT":
      return new Float32Array(values);
    case "DOUBLE":
      return new Float64Array(values);
    default:
      return bigEndianDecimals(column);
  }
}

/** A column's values in Parquet's PLAIN encoding, except that a boolean takes a whole byte. */
export class PlainValues {
  count = 0;
  readonly #out = new ByteBuffer();
  readonly #width: number;

  constructor(readonly type: StoredType) {
    this.#width = WIDTHS[type] ?? 0;
  }

  get byteCount(): number {
    return this.#out.length;
  }

  /** This and `view` are good until the values change. */
  get bytes(): Uint8Array {
    return this.#out.contents();
  }

  get view(): DataView {
    return this.#out.view;
  }

  /** Where the value that starts at this byte ends. */
  endOf(start: number): number {
    return start + (this.#width || LENGTH_BYTES + this.#out.view.getInt32(start, true));
  }

  /** The column has no NULL and no dictionary. */
  add(column: Column): void {
    if (this.type === "BYTE_ARRAY") this.#addTexts(column);
    else this.#out.append(bytesOf(fixedWidthValues(column, this.type)));
    this.count += rowCount(column);
  }

  /** A copy of the values that start at these bytes. */
  pick(starts: Int32Array): PlainValues {
    const picked = new PlainValues(this.type);
    const out = picked.#out;
    out.reserve(starts.reduce((sum, start) => sum + this.endOf(start) - start, 0));
    const { bytes } = this;
    for (const start of starts)
      for (let at = start, end = this.endOf(start); at < end; at++) out.bytes[out.length++] = bytes[at];
    picked.count = starts.length;
    return picked;
  }

  clear(): void {
    this.#out.clear();
    this.count = 0;
  }

  #addTexts(column: Column): void {
    const out = this.#out;
    const text = textSpans(column);
    const { spans } = text;
    for (let row = 0; 2 * row < spans.length; row++) {
      out.reserve(LENGTH_BYTES);
      out.view.setInt32(out.length, spans[2 * row + 1] - spans[2 * row], true);
      out.length += LENGTH_BYTES;
      appendText(text, row, out);
    }
  }
}
