// Each function copies a quoted cell without its escapes, which never makes it longer, and returns where the copy ends.
// It writes up to 16 bytes beyond that.
import { BACKSLASH, byteAt, LINE_FEED, matches, QUOTE, RETURN, TAB, ZERO } from "./ascii";
import { BACKSLASHES } from "./block";

/** Copies up to 16 bytes, and returns how many come before a quote, an `escaper` or `end`. */
@inline
function copyPlain(to: usize, at: usize, end: usize, escaper: u32): u32 {
  const bytes = v128.load(at);
  v128.store(to, bytes);
  return min<u32>(ctz(i8x16.bitmask(v128.or(matches(bytes, QUOTE), matches(bytes, escaper))) | 0x10000), u32(end - at));
}

export function unescapeCsv(target: usize, start: usize, end: usize, escapes: u32): usize {
  const escaper = escapes === BACKSLASHES ? BACKSLASH : QUOTE;
  let to = target;
  for (let at = start; at < end; ) {
    const count = copyPlain(to, at, end, escaper);
    to += count;
    at += count;
    if (count === 16 || at === end) continue;
    if (byteAt(at + 1) === QUOTE || byteAt(at + 1) === BACKSLASH) at++;
    store<u8>(to++, byteAt(at++));
  }
  return to;
}

/** The number that four hexadecimal digits spell, or a negative one. */
@inline
function hexAt(start: usize): i32 {
  let value = 0;
  for (let at = start; at < start + 4; at++) {
    const digit = byteAt(at) - ZERO;
    const letter = (byteAt(at) | 32) - 97;
    value = (value << 4) | select<i32>(digit, select<i32>(letter + 10, -1, letter < 6), digit < 10);
  }
  return value;
}

@inline
function writePoint(start: usize, point: u32): usize {
  const more: u32 = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  store<u8>(start, more === 0 ? point : (0xff80 >> more) | (point >> (6 * more)));
  for (let index: u32 = 1; index <= more; index++)
    store<u8>(start + index, 128 | ((point >> (6 * (more - index))) & 63));
  return start + more + 1;
}

/** What a backslash and `letter` stand for, or -1. */
@inline
function escapedBy(letter: u32): i32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === 47) return letter;
  if (letter === 110) return LINE_FEED;
  if (letter === 114) return RETURN;
  if (letter === 116) return TAB;
  return letter === 98 ? 8 : letter === 102 ? 12 : -1;
}

/** Returns 0 for an escape that JSON lacks, or a lone surrogate. A quote follows the cell, so no escape runs past it. */
export function unescapeJson(target: usize, start: usize, end: usize): usize {
  const letterU: u32 = 117;
  let to = target;
  for (let at = start; at < end; ) {
    if (byteAt(at) !== BACKSLASH) {
      const count = copyPlain(to, at, end, BACKSLASH);
      if (count === 0) return 0;
      to += count;
      at += count;
      continue;
    }
    const isHex = byteAt(at + 1) === letterU;
    let point = isHex ? hexAt(at + 2) : escapedBy(byteAt(at + 1));
    at += isHex ? 6 : 2;
    if (point >> 11 === 0xd800 >> 11) {
      const second = byteAt(at) === BACKSLASH && byteAt(at + 1) === letterU ? hexAt(at + 2) : -1;
      if (point >= 0xdc00 || second >> 10 !== 0xdc00 >> 10) return 0;
      point = 0x10000 + ((point & 1023) << 10) + (second & 1023);
      at += 6;
    }
    if (point < 0) return 0;
    to = writePoint(to, point);
  }
  return to;
}
