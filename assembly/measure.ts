// The measures of src/runtime/text/fast-text.ts. A span is a start and an end, which count from `text`.
import { areEqual, firstDifference } from "./bytes";

const ANY_BYTES: u32 = 255;
const ONE_CHARACTER: u32 = 254;

@inline
function continues(at: usize): bool {
  return (load<u8>(at) & 0xc0) === 0x80;
}

/** Writes the least start and the greatest end of the spans that are not empty, or twice 0, to `extent`. */
export function spanExtent(spans: usize, count: u32, extent: usize): void {
  let least = u32.MAX_VALUE;
  let most: u32 = 0;
  for (let at = spans; at < spans + 8 * count; at += 8) {
    const start = load<u32>(at);
    const end = load<u32>(at, 4);
    least = min(least, select<u32>(start, u32.MAX_VALUE, start !== end));
    most = max(most, select<u32>(end, 0, start !== end));
  }
  store<u32>(extent, min(least, most));
  store<u32>(extent, most, 4);
}

export function measureLengths(text: usize, spans: usize, count: u32, results: usize): void {
  const lastContinuation = i8x16.splat(-65);
  for (let row: u32 = 0; row < count; row++) {
    const end = text + load<u32>(spans + 8 * row, 4);
    let length: u32 = 0;
    for (let at = text + load<u32>(spans + 8 * row); at < end; at += 16) {
      const starts = u32(i8x16.bitmask(i8x16.gt_s(v128.load(at), lastContinuation)));
      length += popcnt(starts & ((1 << min<u32>(u32(end - at), 16)) - 1));
    }
    store<u32>(results + 4 * row, length);
  }
}

/** `constants` are spans that count from `constantText`. */
export function measureRanks(
  text: usize,
  spans: usize,
  count: u32,
  results: usize,
  constantText: usize,
  constants: usize,
  constantCount: u32,
): void {
  // Against the empty text, the spans alone decide.
  const isAgainstEmpty = constantCount === 1 && load<u32>(constants) === load<u32>(constants, 4);
  for (let row: u32 = 0; row < count; row++) {
    const length = load<u32>(spans + 8 * row, 4) - load<u32>(spans + 8 * row);
    if (isAgainstEmpty) {
      store<u32>(results + 4 * row, 1 + u32(length !== 0));
      continue;
    }
    // An empty span may lie outside the bytes that are here.
    const start = select<usize>(text + load<u32>(spans + 8 * row), constantText, length !== 0);
    let low: u32 = 0;
    let high = constantCount;
    let isFound: u32 = 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = constantText + load<u32>(constants + 8 * middle);
      const otherLength = load<u32>(constants + 8 * middle, 4) - load<u32>(constants + 8 * middle);
      const shared = min(length, otherLength);
      const at = firstDifference(start, other, shared);
      const order = select<i32>(i32(load<u8>(start + at)) - load<u8>(other + at), length - otherLength, at < shared);
      isFound = u32(order === 0);
      low = select<u32>(low, middle + u32(order > 0), order < 0);
      high = select<u32>(high, middle, order > 0);
    }
    store<u32>(results + 4 * row, 2 * low + isFound);
  }
}

/** Where `size` plain bytes first occur, or `end`. Three of them are tried at 16 places at once. */
@inline
function search(start: usize, end: usize, needle: usize, size: u32): usize {
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + size - 1);
  const middle = v128.load8_splat(needle + (size >> 1));
  for (let at = start; at + size <= end; at += 16) {
    const ends = v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + size - 1), last));
    for (
      let bits = i8x16.bitmask(v128.and(ends, i8x16.eq(v128.load(at + (size >> 1)), middle)));
      bits !== 0;
      bits &= bits - 1
    ) {
      const found = at + ctz(bits);
      if (found + size <= end && areEqual(found, needle, size)) return found;
    }
  }
  return end;
}

/** How many plain bytes the pattern has from `token` on. */
@inline
function plainRun(token: usize, patternEnd: usize): u32 {
  let at = token;
  while (at < patternEnd && u32(load<u8>(at)) < ONE_CHARACTER) at++;
  return u32(at - token);
}

/** `runs` has `plainRun` for each byte of the pattern. A mismatch goes back only to the latest `%`. */
@inline
function fits(start: usize, end: usize, pattern: usize, size: u32, runs: usize): bool {
  let at = start;
  let next: u32 = 0;
  let retryToken: u32 = 0;
  let retryAt: usize = 0;
  while (true) {
    const run = load<u32>(runs + 4 * next);
    const isFloating = retryToken !== 0 && next === retryToken;
    if (next === size) {
      if (at === end || isFloating) return true;
    } else if (run !== 0) {
      if (at + run > end) return false;
      if (!isFloating) {
        if (areEqual(at, pattern + next, run)) {
          at += run;
          next += run;
          continue;
        }
      } else if (next + run === size) return areEqual(end - run, pattern + next, run);
      else {
        retryAt = search(at, end, pattern + next, run);
        if (retryAt === end) return false;
        at = retryAt + run;
        next += run;
        continue;
      }
    } else if (load<u8>(pattern + next) === ANY_BYTES) {
      retryToken = ++next;
      retryAt = at;
      continue;
    } else if (at === end) return false;
    else if (!continues(at)) {
      at++;
      while (at < end && continues(at)) at++;
      next++;
      continue;
    }
    if (retryToken === 0 || retryAt === end) return false;
    at = ++retryAt;
    next = retryToken;
  }
}

/** How far a search goes on beyond its row. */
const SEARCHED_AHEAD: u32 = 2048;

/** Rows mostly follow one another, so one search serves all those up to the next match, with no branch for each. */
function measureContains(text: usize, spans: usize, count: u32, results: usize, needle: usize, size: u32): void {
  if (count === 0) return;
  // The last row's end is within the bytes that are here, unless that row is empty.
  const lastSpan = spans + 8 * (count - 1);
  const limit = select<u32>(load<u32>(lastSpan, 4), 0, load<u32>(lastSpan) !== load<u32>(lastSpan, 4));
  // No match starts from `from` to before `found`. One starts at `found` if `isFound`.
  let from: u32 = 0;
  let found: u32 = 0;
  let isFound = false;
  for (let row: u32 = 0; row < count; row++) {
    const start = load<u32>(spans + 8 * row);
    const end = load<u32>(spans + 8 * row, 4);
    const fitsRow = end - start >= size;
    if (fitsRow && (start < from || start > found || (!isFound && end - size >= found))) {
      const stop = max(end, min(limit, end + SEARCHED_AHEAD));
      from = start;
      found = u32(search(text + start, text + stop, needle, size) - text);
      isFound = found !== stop;
      if (!isFound) found = stop - size + 1;
    }
    store<u32>(results + 4 * row, u32(fitsRow) & u32(isFound) & u32(found + size <= end));
  }
}

/** `runs` is room for a word for each byte of the pattern, and one more. */
export function measureLike(
  text: usize,
  spans: usize,
  count: u32,
  results: usize,
  pattern: usize,
  size: u32,
  runs: usize,
): void {
  for (let at: u32 = 0, run: u32 = 0; at <= size; at++) {
    run = run > 1 ? run - 1 : plainRun(pattern + at, pattern + size);
    store<u32>(runs + 4 * at, run);
  }
  const isWrapped = size > 2 && load<u8>(pattern) === ANY_BYTES && load<u8>(pattern + size - 1) === ANY_BYTES;
  if (isWrapped && load<u32>(runs, 4) === size - 2) {
    measureContains(text, spans, count, results, pattern + 1, size - 2);
    return;
  }
  for (let row: u32 = 0; row < count; row++) {
    const start = text + load<u32>(spans + 8 * row);
    const length = load<u32>(spans + 8 * row, 4) - load<u32>(spans + 8 * row);
    const from = select<usize>(start, pattern, length !== 0);
    store<u32>(results + 4 * row, u32(fits(from, from + length, pattern, size, runs)));
  }
}
