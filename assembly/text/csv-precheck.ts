// Stops at rows that may be totals or the header again, as src/io/csv/precheck.ts does. That file describes the table.
import { byteAt, isLineEnd, QUOTE, SPACE, splat } from "./ascii";

const STOPS_AT_BLANK: u32 = 1;
const STOPS_AT_PART: u32 = 2;
const LOOKS_EVERYWHERE: u32 = 4;
const SMALL: u32 = 32;

@inline
function isWordByte(byte: u32): bool {
  return (byte | SMALL) - 97 < 26 || byte - 48 < 10 || byte === 95;
}

@inline
function chainAt(table: usize, at: usize): u32 {
  return load<u16>(table + 2 * ((((load<u32>(at) & 0xffffff) | 0x202020) * 0x9e3779b1) >>> 22), 2);
}

function startsEntry(table: usize, at: usize): bool {
  for (let link = chainAt(table, at); link !== 0; link = load<u16>(table + link)) {
    const length = byteAt(table + link + 2);
    let same: u32 = 0;
    while (same < length && (byteAt(at + same) | SMALL) === byteAt(table + link + 4 + same)) same++;
    if (same < length) continue;
    const next = byteAt(at + length);
    if (byteAt(table + link + 3) === 0) return true;
    if (!isWordByte(next) && (next !== SPACE || (byteAt(table) & STOPS_AT_PART) !== 0)) return true;
  }
  return false;
}

@inline
function lettersAt(at: usize, letter: u32): v128 {
  return i8x16.eq(v128.or(v128.load(at), splat(SMALL)), splat(letter));
}

/** The bytes at which "ota" begins. */
@inline
function stemsAt(at: usize): v128 {
  return v128.and(v128.and(lettersAt(at, 111), lettersAt(at + 1, 116)), lettersAt(at + 2, 97));
}

function hasEntry(table: usize, first: usize): bool {
  for (let at = first; !isLineEnd(byteAt(at)); at++) {
    if (!isWordByte(byteAt(at)) && chainAt(table, at + 1) !== 0 && startsEntry(table, at + 1)) return true;
  }
  return false;
}

@inline
export function mayBeOdd(table: usize, start: usize, delimiter: u32): bool {
  const flags = byteAt(table);
  let first = start;
  let byte = byteAt(first);
  if (byte <= QUOTE || byte === delimiter) {
    const isBlank = byte === delimiter || load<u16>(start) === u16(QUOTE | (QUOTE << 8));
    if (isBlank && (flags & STOPS_AT_BLANK) !== 0) return true;
    while (byte === delimiter || byte === QUOTE || byte === SPACE) byte = byteAt(++first);
  }
  if (chainAt(table, first) !== 0 && startsEntry(table, first)) return true;
  const looksOn = (flags & LOOKS_EVERYWHERE) | u32(v128.any_true(v128.or(stemsAt(start), stemsAt(start + 16))));
  return looksOn !== 0 && hasEntry(table, first);
}
