// UTF-8 is checked 16 bytes at a time, by the method of Keiser and Lemire (2021). Each fault that two bytes in a row can
// show has a bit, and three tables, indexed by halves of those bytes, each give the faults that the half allows.
import { matches, splat } from "./ascii";

const TOO_SHORT: u8 = 1;
const TOO_LONG: u8 = 2;
const OVERLONG_3: u8 = 4;
const TOO_LARGE: u8 = 8;
const SURROGATE: u8 = 16;
const OVERLONG_2: u8 = 32;
/** Overlong in four bytes, or too large with a second byte below 0x90. */
const BAD_4: u8 = 64;
/** A fault except in the third or fourth byte of a character. */
const TWO_TAILS: u8 = 128;
const ANY: u8 = TOO_SHORT | TOO_LONG | TWO_TAILS;
const LARGE: u8 = ANY | TOO_LARGE | BAD_4;
const TAIL: u8 = TOO_LONG | OVERLONG_2 | TWO_TAILS;

// biome-ignore format: four entries a line
const BY_FIRST_HIGH = memory.data<u8>([
  TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
  TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
  TWO_TAILS, TWO_TAILS, TWO_TAILS, TWO_TAILS,
  TOO_SHORT | OVERLONG_2, TOO_SHORT, TOO_SHORT | OVERLONG_3 | SURROGATE, TOO_SHORT | TOO_LARGE | BAD_4,
]);
// biome-ignore format: four entries a line
const BY_FIRST_LOW = memory.data<u8>([
  ANY | OVERLONG_2 | OVERLONG_3 | BAD_4, ANY | OVERLONG_2, ANY, ANY,
  ANY | TOO_LARGE, LARGE, LARGE, LARGE,
  LARGE, LARGE, LARGE, LARGE,
  LARGE, LARGE | SURROGATE, LARGE, LARGE,
]);
// biome-ignore format: four entries a line
const BY_SECOND_HIGH = memory.data<u8>([
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  TAIL | OVERLONG_3 | BAD_4, TAIL | OVERLONG_3 | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE, TAIL | SURROGATE | TOO_LARGE,
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
]);

@inline
function faultsOf(bytes: v128, back1: v128, back2: v128, back3: v128): v128 {
  const firstHigh = i8x16.swizzle(v128.load(BY_FIRST_HIGH), i8x16.shr_u(back1, 4));
  const firstLow = i8x16.swizzle(v128.load(BY_FIRST_LOW), v128.and(back1, splat(15)));
  const secondHigh = i8x16.swizzle(v128.load(BY_SECOND_HIGH), i8x16.shr_u(bytes, 4));
  const lateTails = v128.or(i8x16.sub_sat_u(back2, splat(0x60)), i8x16.sub_sat_u(back3, splat(0x70)));
  return v128.xor(v128.and(v128.and(firstHigh, firstLow), secondHigh), v128.and(lateTails, splat(0x80)));
}

/** Marks `count` values from `first` on. */
@inline
function within(bytes: v128, first: u32, count: u32): v128 {
  return i8x16.le_u(i8x16.sub(bytes, splat(first)), splat(count - 1));
}

/** Marks the characters that make `composed` look at a text, and a few near them: U+0300, U+1140 and U+3099 onwards. */
@inline
function joinersOf(bytes: v128, back1: v128, back2: v128): v128 {
  const jamo = v128.and(matches(back1, 0xe1), within(bytes, 0x85, 3));
  const voicing = v128.and(v128.and(matches(back2, 0xe3), matches(back1, 0x82)), within(bytes, 0x99, 2));
  return v128.or(within(bytes, 0xcc, 2), v128.or(jamo, voicing));
}

/** Whether the bytes are UTF-8 and, if `composes`, have no accent to be joined. It overwrites 16 bytes from `end`. */
export function isFinishedText(start: usize, end: usize, composes: bool): bool {
  let before = i8x16.splat(0);
  let faults = before;
  let joiners = before;
  // The first zero shows up a character that is cut short.
  v128.store(end, before);
  for (let at = start; at <= end; at += 16) {
    const bytes = v128.load(at);
    const back1 = i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
    const back2 = i8x16.shuffle(before, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
    const back3 = i8x16.shuffle(before, bytes, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
    faults = v128.or(faults, faultsOf(bytes, back1, back2, back3));
    joiners = v128.or(joiners, joinersOf(bytes, back1, back2));
    before = bytes;
  }
  return !v128.any_true(faults) && !(composes && v128.any_true(joiners));
}
