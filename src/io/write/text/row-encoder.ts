import { type Batch, isValid, valueAt } from "../../../runtime/columns/column.js";
import { type Field, VOID } from "../../../runtime/types.js";
import { viewOf } from "../../bytes/source.js";
import { ByteBuffer } from "../byte-buffer.js";
import type { Encoder } from "../encoder.js";
import { slices } from "../slices.js";
import { cellWriter } from "./cell-writer.js";
import type { Style } from "./style.js";

/** Small enough to stay in the CPU's cache, and large enough to hide the cost of a write. */
const CHUNK_BYTES = 1 << 20;

/** Text that recurs in every row, padded so that it is copied four bytes a step. */
class Literal {
  readonly length: number;
  readonly #words: Int32Array;

  constructor(text: string) {
    const bytes = new TextEncoder().encode(text);
    const padded = new Uint8Array(bytes.length + 3);
    padded.set(bytes);
    this.length = bytes.length;
    this.#words = new Int32Array(padded.length >> 2).map((_, at) => viewOf(padded).getInt32(4 * at, true));
  }

  appendTo(out: ByteBuffer): void {
    const words = this.#words;
    if (this.length === 0) return;
    out.reserve(4 * words.length);
    const { view, length } = out;
    for (let at = 0; at < words.length; at++) view.setInt32(length + 4 * at, words[at], true);
    out.length += this.length;
  }
}

/** Writes a text format, a chunk for each slice of rows. */
export class RowEncoder implements Encoder {
  readonly #out = new ByteBuffer();
  readonly #betweenRows: Literal;
  readonly #beforeCells: readonly Literal[];
  readonly #afterCells: Literal;
  readonly #null: Literal;
  readonly #literalBytes: number;
  #hasRows = false;

  constructor(
    private readonly fields: readonly Field[],
    private readonly style: Style,
  ) {
    this.#betweenRows = new Literal(style.betweenRows);
    this.#beforeCells = style.beforeCells.map((text) => new Literal(text));
    this.#afterCells = new Literal(style.afterCells);
    this.#null = new Literal(style.cell(null, VOID));
    this.#literalBytes = this.#beforeCells.reduce((sum, { length }) => sum + length, this.#afterCells.length);
  }

  *encode(batch: Batch): Generator<Uint8Array> {
    for (const slice of slices(batch, CHUNK_BYTES, this.#literalBytes)) {
      this.#out.length = 0;
      this.#out.appendString(this.#hasRows ? this.style.betweenRows : this.style.beforeRows);
      this.#hasRows = true;
      this.#appendRows(slice);
      yield this.#out.contents();
    }
  }

  *finish(): Generator<Uint8Array> {
    const text = this.#hasRows ? this.style.afterRows : this.style.empty;
    if (text !== "") yield new TextEncoder().encode(text);
  }

  #appendRows({ length, columns }: Batch): void {
    const { fields, style } = this;
    const out = this.#out;
    const writers = columns.map((column, at) => cellWriter(column, fields[at].type, style, out));
    for (let row = 0; row < length; row++) {
      if (row > 0) this.#betweenRows.appendTo(out);
      for (let at = 0; at < columns.length; at++) {
        this.#beforeCells[at].appendTo(out);
        const start = out.length;
        if (!isValid(columns[at].validity, row)) this.#null.appendTo(out);
        else if (!writers[at](row)) {
          out.length = start;
          out.appendString(style.cell(valueAt(columns[at], row), fields[at].type));
        }
      }
      this.#afterCells.appendTo(out);
    }
  }
}
