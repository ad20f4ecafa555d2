// The ends of JSON's tokens, by the rules of src/io/json/tokens.ts. 0 stands for a token that is unfinished or in doubt.
import {
  BACKSLASH,
  byteAt,
  COLON,
  COMMA,
  digitsEnd,
  LETTER_E,
  LINE_FEED,
  MINUS,
  matches,
  PLUS,
  POINT,
  QUOTE,
  RETURN,
  SPACE,
  splat,
  TAB,
} from "./ascii";
import { Block } from "./block";

export const OPEN_BRACE: u32 = 123;
export const CLOSE_BRACE: u32 = 125;
/** A bracket with this bit set is a brace. */
export const BRACE_BIT: u32 = 32;

/** Words of four bytes. */
export const NULL: u32 = 0x6c6c756e;
const TRUE: u32 = 0x65757274;
const ALSE: u32 = 0x65736c61;
const NAN: u32 = 0x4e614e;
const INFINITY: u64 = 0x7974696e69666e49;

/** Adds the line ends that it passes to the block's. */
@inline
export function skipSpace(block: Block, start: usize, limit: usize): usize {
  let at = start;
  for (let byte = byteAt(at); byte <= SPACE && at < limit; byte = byteAt(++at)) {
    if (byte === SPACE) continue;
    if (byte === LINE_FEED || (byte === RETURN && byteAt(at + 1) !== LINE_FEED)) block.lines++;
    else if (byte !== TAB && byte !== RETURN) break;
  }
  return at;
}

/** The first quote, backslash or control character from `start`. */
@inline
export function plainTextEnd(start: usize): usize {
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const controls = i8x16.eq(i8x16.min_u(bytes, splat(31)), bytes);
    const bits = i8x16.bitmask(v128.or(v128.or(matches(bytes, QUOTE), matches(bytes, BACKSLASH)), controls));
    if (bits !== 0) return at + ctz(bits);
    at += 16;
  }
}

/** The closing quote of the string whose content goes on at `start`. */
export function closingQuote(start: usize): usize {
  let at = start;
  while (true) {
    at = plainTextEnd(at);
    if (byteAt(at) === QUOTE) return at;
    if (byteAt(at) !== BACKSLASH || byteAt(at + 1) < SPACE) return 0;
    at += 2;
  }
}

/** After a number or a word. The caller checks what follows. */
@inline
export function bareEnd(start: usize): usize {
  let from = start + usize(byteAt(start) === MINUS);
  let at = digitsEnd(from);
  if (at === from) {
    const word = load<u32>(start);
    if (word === NULL || word === TRUE) return start + 4;
    if (byteAt(start) === 102 && load<u32>(start, 1) === ALSE) return start + 5;
    if ((word & 0xffffff) === NAN) return start + 3;
    return load<u64>(from) === INFINITY ? from + 8 : 0;
  }
  if (byteAt(at) === POINT) {
    from = at + 1;
    at = digitsEnd(from);
    if (at === from) return 0;
  }
  if ((byteAt(at) | 32) !== LETTER_E) return at;
  from = byteAt(at + 1) === MINUS || byteAt(at + 1) === PLUS ? at + 2 : at + 1;
  at = digitsEnd(from);
  return at === from ? 0 : at;
}

/** After the array or object that opens at `start`. Its tokens and brackets are checked, not its commas. */
export function nestedEnd(block: Block, start: usize, limit: usize): usize {
  // A bit for each open bracket, set for a brace, below a bit that marks the bottom.
  let open: u64 = 1;
  for (let at = start; at < limit; at = skipSpace(block, at, limit)) {
    const byte = byteAt(at);
    const isBrace = u64((byte & BRACE_BIT) !== 0);
    if (byte === QUOTE) {
      at = plainTextEnd(at + 1);
      if (byteAt(at) !== QUOTE) at = closingQuote(at);
      if (at++ === 0) return 0;
    } else if (byte === COMMA || byte === COLON) at++;
    else if ((byte | BRACE_BIT) === OPEN_BRACE) {
      if (i64(open) < 0) return 0;
      open = (open << 1) | isBrace;
      at++;
    } else if ((byte | BRACE_BIT) === CLOSE_BRACE) {
      if ((open & 1) !== isBrace) return 0;
      open >>= 1;
      at++;
      if (open === 1) return at;
    } else {
      at = bareEnd(at);
      if (at === 0) return 0;
      const next = byteAt(at);
      if (next > SPACE && next !== COMMA && (next | BRACE_BIT) !== CLOSE_BRACE) return 0;
    }
  }
  return 0;
}
