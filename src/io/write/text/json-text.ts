// The strings of JSON, from their bytes. Rare characters are left to the definition in json.ts.
import type { ByteBuffer } from "../byte-buffer.js";
import { isSurrogateAt, type TextSpans } from "../text-spans.js";
import { copyUnmarked, markBytes } from "./copy-unmarked.js";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** The letter that follows the backslash, by the byte that it stands for. */
const ESCAPES = new Map([...'"\\\n\r\t'].map((character, at) => [character.charCodeAt(0), '"\\nrt'.charCodeAt(at)]));

/** With the first bytes of the characters beyond ASCII that are escaped. */
const ENDS_PLAIN_TEXT = /* @__PURE__ */ markBytes(
  (byte) => byte < 0x20 || [QUOTE, BACKSLASH, 0x7f, 0xc2, 0xe2, 0xed].includes(byte),
);

/** For a marked byte. True of controls, lone surrogates, and U+2028 to U+206F, where the direction of text is set. */
function isRareAt(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] === 0xc2) return bytes[at + 1] < 0xa0;
  if (bytes[at] !== 0xe2) return bytes[at] < 0x80 || isSurrogateAt(bytes, at);
  const point = 0x2000 | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63);
  return point >= 0x2028 && point <= 0x206f;
}

/** False if the text is left to the definition. */
export function appendJsonText(text: TextSpans, row: number, out: ByteBuffer): boolean {
  const { bytes, spans } = text;
  const end = spans[2 * row + 1];
  out.appendByte(QUOTE);
  for (let at = spans[2 * row]; ; at++) {
    at = copyUnmarked(text, at, end, ENDS_PLAIN_TEXT, out);
    if (at === end) break;
    const letter = ESCAPES.get(bytes[at]);
    if (letter !== undefined) out.appendByte(BACKSLASH);
    else if (isRareAt(bytes, at)) return false;
    out.appendByte(letter ?? bytes[at]);
  }
  out.appendByte(QUOTE);
  return true;
}
