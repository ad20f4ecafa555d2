import { type Column, isValid } from "../../runtime/columns/column.js";
import { encodeText } from "../../runtime/text/utf8.js";
import { viewOf } from "../bytes/source.js";

/** A string column as bytes. They are the runtime's UTF-8, which may hold lone surrogates. */
export interface TextSpans {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly spans: Int32Array;
}

function encodeStrings(strings: readonly string[], validity: Uint8Array | null): TextSpans {
  let units = 0;
  for (let row = 0; row < strings.length; row++) if (isValid(validity, row)) units += strings[row].length;
  const bytes = new Uint8Array(3 * units);
  const spans = new Int32Array(2 * strings.length);
  for (let row = 0, end = 0; row < strings.length; row++) {
    spans[2 * row] = end;
    if (isValid(validity, row)) end = encodeText(strings[row], bytes, end);
    spans[2 * row + 1] = end;
  }
  return { bytes, view: viewOf(bytes), spans };
}

/** Views a bytes column, and encodes a plain one. */
export function textSpans({ values, validity, text }: Column): TextSpans {
  if (!text) return encodeStrings(values as readonly string[], validity);
  return { bytes: text.bytes, view: viewOf(text.bytes), spans: values as Int32Array };
}

/** Whether the character that starts here is a lone surrogate. */
export const isSurrogateAt = (bytes: Uint8Array, at: number): boolean => bytes[at] === 0xed && bytes[at + 1] >= 0xa0;
