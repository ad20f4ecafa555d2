import { type Column, makeColumn } from "../columns/column.js";
import { STRING } from "../types.js";
import { decodeText, type Utf8 } from "./utf8.js";

/** A column's bytes with their decoder, which for a dictionary keeps the strings that it has made. */
export interface Text extends Utf8 {
  decode(spans: Int32Array, row: number): string;
}

/** A dictionary of at most this many entries keeps the strings that are made of them. */
const MOST_DECODED = 1 << 17;

class SpanText implements Text {
  /** The strings made so far, by row of `entries`, which are the spans of a dictionary. */
  #decoded: (string | undefined)[] | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly fast: Utf8["fast"],
    readonly isAscii: Utf8["isAscii"],
    private readonly entries?: Int32Array,
  ) {}

  decode(spans: Int32Array, row: number): string {
    if (spans !== this.entries) return decodeText(this.bytes, spans[2 * row], spans[2 * row + 1]);
    this.#decoded ??= new Array(spans.length / 2);
    this.#decoded[row] ??= decodeText(this.bytes, spans[2 * row], spans[2 * row + 1]);
    return this.#decoded[row];
  }
}

export const textColumn = (spans: Int32Array, validity: Uint8Array | null, { bytes, fast, isAscii }: Utf8): Column =>
  makeColumn(STRING, spans, validity, "bytes", null, new SpanText(bytes, fast, isAscii));

/** Text to be the entries of a dictionary. Its bytes must never change. */
export const textEntries = (spans: Int32Array, { bytes, fast, isAscii }: Utf8): Column =>
  makeColumn(
    STRING,
    spans,
    null,
    "bytes",
    null,
    new SpanText(bytes, fast, isAscii, spans.length > 2 * MOST_DECODED ? undefined : spans),
  );
