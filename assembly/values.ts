// From the values of a Parquet page to those of a column.
import { isAscii, isUtf8 } from "./bytes";

/** Replaces codes that have been checked by the entries of `width` bytes that they stand for. `values` may be `codes`. */
export function lookUpCodes(codes: usize, count: u32, entries: usize, width: u32, values: usize): void {
  const end = codes + 4 * count;
  if (width === 4) {
    let to = values;
    let at = codes;
    for (; at + 16 <= end; at += 16, to += 16) {
      store<u32>(to, load<u32>(entries + 4 * load<u32>(at)));
      store<u32>(to, load<u32>(entries + 4 * load<u32>(at, 4)), 4);
      store<u32>(to, load<u32>(entries + 4 * load<u32>(at, 8)), 8);
      store<u32>(to, load<u32>(entries + 4 * load<u32>(at, 12)), 12);
    }
    for (; at < end; at += 4, to += 4) store<u32>(to, load<u32>(entries + 4 * load<u32>(at)));
  } else
    for (let at = end, to = values + 8 * count; at > codes; ) {
      at -= 4;
      to -= 8;
      store<u64>(to, load<u64>(entries + 8 * load<u32>(at)));
    }
}

/** Moves `count` values of `width` bytes to the rows whose bits are set, in place. The other rows get 0. */
export function spreadValues(values: usize, count: u32, width: u32, bits: usize, rows: u32): void {
  let from = values + width * count;
  for (let row = i32(rows) - 1; row >= 0; row--) {
    const bit = (u32(load<u8>(bits + (row >> 3))) >> (row & 7)) & 1;
    from -= width & (0 - bit);
    if (width === 4) store<u32>(values + 4 * row, load<u32>(from) & (0 - bit));
    else store<u64>(values + 8 * row, load<u64>(from) & (0 - u64(bit)));
  }
}

/** Rewrites 64-bit integers as 32-bit ones if all fit, or else as doubles if all are safe. Returns 32, 53 or 64. */
export function narrowLongs(longs: usize, count: u32, values: usize): u32 {
  const end = longs + 8 * count;
  let bits: u64 = 0;
  for (let at = longs; at < end && bits >> 53 === 0; at += 8) bits |= u64(abs(load<i64>(at)));
  if (bits >> 53 !== 0) {
    memory.copy(values, longs, 8 * count);
    return 64;
  }
  if (bits >> 31 === 0) {
    for (let at = longs, to = values; at < end; at += 16, to += 8)
      v128.store64_lane(to, i32x4.shuffle(v128.load(at), v128.load(at), 0, 2, 0, 2), 0);
    return 32;
  }
  for (let at = longs, to = values; at < end; at += 8, to += 8) store<f64>(to, f64(load<i64>(at)));
  return 53;
}

/** Keeps the low half of each, in place. */
export function truncateLongs(longs: usize, count: u32): void {
  for (let at: u32 = 0; at < count; at++) store<u32>(longs + 4 * at, load<u32>(longs + 8 * at));
}

@inline
function nanosToMicros(nanos: i64): i64 {
  const quotient = nanos / 1000;
  return quotient - i64(quotient * 1000 > nanos);
}

/** Timestamps of `digits` decimals as microseconds, or with 96 those of INT96. False if one is beyond 64 bits. */
export function toMicros(stored: usize, count: u32, digits: u32, longs: usize): bool {
  for (let at: u32 = 0; at < count; at++) {
    let value = load<i64>(stored + (digits === 96 ? 12 : 8) * at);
    if (digits !== 3) value = nanosToMicros(value);
    else if (value > i64.MAX_VALUE / 1000 || value < i64.MIN_VALUE / 1000) return false;
    else value *= 1000;
    // The day is Julian.
    if (digits === 96) value += (i64(load<i32>(stored + 12 * at, 8)) - 2440588) * 86400000000;
    store<i64>(longs + 8 * at, value);
  }
  return true;
}

/** Big-endian integers of 1 to 16 bytes as 64 bits each. False if one needs more. */
export function fromBigEndian(stored: usize, count: u32, width: u32, longs: usize): bool {
  const extra = width > 8 ? width - 8 : 0;
  for (let at: u32 = 0, from = stored; at < count; at++, from += width) {
    const value = bswap<i64>(load<i64>(from + extra)) >> (8 * (8 + extra - width));
    if (extra !== 0 && (load<i64>(from) ^ (value >> 63)) << (64 - 8 * extra) !== 0) return false;
    store<i64>(longs + 8 * at, value);
  }
  return true;
}

/** BYTE_STREAM_SPLIT: the first byte of each value, then the second of each, and so on. */
export function joinStreams(stored: usize, count: u32, width: u32, values: usize): void {
  for (let at: u32 = 0; at < count; at++)
    for (let byte: u32 = 0; byte < width; byte++)
      store<u8>(values + width * at + byte, load<u8>(stored + byte * count + at));
}

function areUtf8(text: usize, spans: usize, stop: usize): bool {
  for (let span = spans; span < stop; span += 8) {
    const start = text + load<u32>(span);
    const end = text + load<u32>(span, 4);
    if (!isAscii(start, end) && !isUtf8(start, end)) return false;
  }
  return true;
}

/** Text is checked this many bytes at a time, which also brings it into the cache for the walk from length to length. */
const STRETCH: u32 = 8192;

/** The spans of texts that each follow their length. Gives 0 unless all are within the page and UTF-8, and 2 if ASCII. */
export function plainSpans(text: usize, length: u32, count: u32, spans: usize): u32 {
  const end = spans + 8 * count;
  let at: u32 = 0;
  let outcome: u32 = 2;
  for (let span = spans; span < end; ) {
    const first = span;
    const checked = min(length, at + STRETCH);
    const isPlain = isAscii(text + at, text + checked);
    do {
      if (length - at < 4 || load<u32>(text + at) > length - at - 4) return 0;
      store<u32>(span, at + 4);
      at += 4 + load<u32>(text + at);
      store<u32>(span, at, 4);
      span += 8;
    } while (span < end && at < checked);
    if (isPlain && (at <= checked || isAscii(text + checked, text + at))) continue;
    // A length of 128 or more is no ASCII either.
    for (let own = first; own < span; own += 8) {
      if (isAscii(text + load<u32>(own), text + load<u32>(own, 4))) continue;
      if (!areUtf8(text, own, own + 8)) return 0;
      outcome = 1;
    }
  }
  return outcome;
}

/** Likewise for texts that follow one another from `start` on, from their lengths as 64 bits each, in place. */
export function lengthsToSpans(text: usize, length: u32, start: u32, count: u32, spans: usize): bool {
  let at = start;
  for (let span = spans; span < spans + 8 * count; span += 8) {
    const size = load<u32>(span);
    if (size > length - at) return false;
    store<u32>(span, at);
    at += size;
    store<u32>(span, at, 4);
  }
  return isAscii(text + start, text + at) || areUtf8(text, spans, spans + 8 * count);
}
