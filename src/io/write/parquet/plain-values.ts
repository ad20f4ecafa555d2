import type { SchemaElement } from "hyparquet-writer";
import { type Column, rowCount } from "../../../runtime/columns/column.js";
import { ByteBuffer } from "../byte-buffer.js";
import { appendText, bytesOf, exactWords } from "../stored-values.js";
import { textSpans } from "../text-spans.js";

/** What precedes each text. */
export const LENGTH_BYTES = 4;

/** Values end to end, each with its span. */
export interface SpannedValues {
  readonly bytes: Uint8Array;
  readonly spans: Int32Array;
}

function bigEndianDecimals(column: Column): Uint8Array {
  const words = exactWords(column, 4);
  const view = new DataView(new ArrayBuffer(words.byteLength));
  // `at ^ 3` reverses each four words.
  for (let at = 0; at < words.length; at++) view.setInt32(4 * at, words[at ^ 3]);
  return bytesOf(view);
}

function fixedWidthValues(column: Column, type: SchemaElement["type"]): ArrayBufferView {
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

  constructor(private readonly type: SchemaElement["type"]) {}

  get byteCount(): number {
    return this.#out.length;
  }

  /** The column has no NULL and no dictionary. */
  add(column: Column): void {
    if (this.type === "BYTE_ARRAY") this.#addTexts(column);
    else this.#out.append(bytesOf(fixedWidthValues(column, this.type)));
    this.count += rowCount(column);
  }

  /** The bytes are a view. The span of a text includes its length. */
  spanned(): SpannedValues {
    const { view, length } = this.#out;
    const isText = this.type === "BYTE_ARRAY";
    const width = (length / this.count) | 0;
    const spans = new Int32Array(2 * this.count);
    for (let at = 0, end = 0; at < spans.length; at += 2) {
      spans[at] = end;
      end += isText ? LENGTH_BYTES + view.getInt32(end, true) : width;
      spans[at + 1] = end;
    }
    return { bytes: this.#out.contents(), spans };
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
