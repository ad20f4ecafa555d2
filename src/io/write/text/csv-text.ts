// The text cells of CSV, from their bytes. Whatever might be a formula is left to the definition in csv.ts.
import { isUsualNull } from "../../../runtime/functions/spelled.js";
import { decodeText } from "../../../runtime/text/utf8.js";
import type { ByteBuffer } from "../byte-buffer.js";
import { isSurrogateAt, type TextSpans } from "../text-spans.js";
import { copyUnmarked, markBytes } from "./copy-unmarked.js";

const SPACE = 0x20;
const QUOTE = 0x22;
/** The first bytes of every surrogate, and of the full-width signs that can start a formula. */
const SURROGATE_LEAD = 0xed;
const FULL_WIDTH_LEAD = 0xef;
const LONGEST_NULL_WORD = "(null)".length;

const marksOf = (characters: string, lead?: number): Uint8Array =>
  markBytes((byte) => byte === lead || characters.includes(String.fromCharCode(byte)));

const ENDS_BARE_TEXT = /* @__PURE__ */ marksOf('",;|\t\r\n', SURROGATE_LEAD);
const ENDS_QUOTED_TEXT = /* @__PURE__ */ marksOf('";\t\r\n', SURROGATE_LEAD);
const MAY_START_FORMULA = /* @__PURE__ */ marksOf("=+-@", FULL_WIDTH_LEAD);
const MAY_START_NULL_WORD = /* @__PURE__ */ marksOf("nN#<(\\");
/** By the first byte of a character. Beyond ASCII, Unicode's spaces have only these. */
const MAY_BE_SPACE = /* @__PURE__ */ marksOf(" \t\n\v\f\r\xc2\xe1\xe2\xe3\xef");

const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

function isSpaceAt(bytes: Uint8Array, start: number): boolean {
  if (MAY_BE_SPACE[bytes[start]] === 0) return false;
  if (bytes[start] < 0x80) return true;
  return /\s/.test(decodeText(bytes, start, start + Math.clz32(~bytes[start] << 24)));
}

function endsWithSpace(bytes: Uint8Array, end: number): boolean {
  let last = end - 1;
  while (isContinuation(bytes[last])) last--;
  return isSpaceAt(bytes, last);
}

const isNullWord = (bytes: Uint8Array, start: number, end: number): boolean =>
  end - start <= LONGEST_NULL_WORD &&
  MAY_START_NULL_WORD[bytes[start]] === 1 &&
  isUsualNull(decodeText(bytes, start, end));

function mayFormulaFollow(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && (bytes[at] === SPACE || bytes[at] === QUOTE)) at++;
  return at < end && MAY_START_FORMULA[bytes[at]] === 1;
}

/** False if the text needs quotes, or holds a lone surrogate. */
function appendBare(text: TextSpans, start: number, end: number, out: ByteBuffer): boolean {
  const { bytes } = text;
  for (let at = start; ; at++) {
    at = copyUnmarked(text, at, end, ENDS_BARE_TEXT, out);
    if (at === end) return !endsWithSpace(bytes, end) && !isNullWord(bytes, start, end);
    if (bytes[at] !== SURROGATE_LEAD || isSurrogateAt(bytes, at)) return false;
    out.appendByte(bytes[at]);
  }
}

function appendQuoted(text: TextSpans, start: number, end: number, out: ByteBuffer): boolean {
  const { bytes } = text;
  out.appendByte(QUOTE);
  for (let at = start; ; at++) {
    at = copyUnmarked(text, at, end, ENDS_QUOTED_TEXT, out);
    if (at === end) break;
    if (bytes[at] === QUOTE) out.appendByte(QUOTE);
    else if (isSurrogateAt(bytes, at) || mayFormulaFollow(bytes, at + 1, end)) return false;
    out.appendByte(bytes[at]);
  }
  out.appendByte(QUOTE);
  return true;
}

/** False if the text is left to the definition. */
export function appendCsvText(text: TextSpans, row: number, out: ByteBuffer): boolean {
  const { bytes, spans } = text;
  const start = spans[2 * row];
  const end = spans[2 * row + 1];
  if (start < end) {
    if (MAY_START_FORMULA[bytes[start]] === 1 || isSpaceAt(bytes, start)) return false;
    const { length } = out;
    if (appendBare(text, start, end, out)) return true;
    out.length = length;
  }
  return appendQuoted(text, start, end, out);
}
