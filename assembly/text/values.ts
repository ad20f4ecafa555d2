// Decodes one column of a block's cells into eight bytes a row, as `ValueCells` holds them.
import { addNull, type Block, HAS_ESCAPES, IS_QUOTED, isNullWord, refuse } from "./block";
import { type KnownCell, recall } from "./known-cells";
import { readDouble, readExact, readFloat } from "./numbers";
import { readDate, readTimestamp } from "./times";

enum Kind {
  Double,
  Float,
  Integer,
  Decimal,
  Date,
  Timestamp,
  Boolean,
}

// @inline
function readUsual(
  kind: Kind,
  block: Block,
  start: usize,
  length: u32,
  mark: u32,
  scale: u32,
  bound: f64,
  value: usize,
): bool {
  if (kind === Kind.Double) return readDouble(start, length, mark, block.powers, value);
  if (kind === Kind.Float) return readFloat(start, length, mark, block.powers, value);
  if (kind === Kind.Integer) return readExact(start, length, mark, 0, bound, value);
  if (kind === Kind.Decimal) return readExact(start, length, mark, scale, bound, value);
  if (kind === Kind.Date) return readDate(start, length, value);
  // A boolean is one of a few words, which are soon known.
  return kind === Kind.Timestamp && readTimestamp(start, length, value);
}

/** Every call names its kind, so each becomes a loop of its own. */
// @inline
function decode(
  kind: Kind,
  block: Block,
  place: u32,
  count: u32,
  nullWords: usize,
  mark: u32,
  scale: u32,
  bound: f64,
): void {
  block.nullCount = 0;
  block.refusedCount = 0;
  let cell = block.cells + place;
  for (let row: u32 = 0, value = block.values; row < count; row++, value += 8, cell += block.stride) {
    const start = load<u32>(cell);
    const length = load<u32>(cell, 4) & ~IS_QUOTED;
    if (length >= HAS_ESCAPES) refuse(block, row);
    else if (length === 0 || isNullWord(nullWords, start, length)) {
      store<u64>(value, 0);
      addNull(block, row);
    } else if (!readUsual(kind, block, start, length, mark, scale, bound, value)) {
      const known = recall(block, place, start, length);
      if (known === 0) refuse(block, row);
      else {
        store<u64>(value, changetype<KnownCell>(known).value);
        if (changetype<KnownCell>(known).isNull) addNull(block, row);
      }
    }
  }
}

export function decodeDoubles(block: Block, place: u32, count: u32, nullWords: usize, mark: u32, isFloat: bool): void {
  if (isFloat) decode(Kind.Float, block, place, count, nullWords, mark, 0, 0);
  else decode(Kind.Double, block, place, count, nullWords, mark, 0, 0);
}

export function decodeExacts(
  block: Block,
  place: u32,
  count: u32,
  nullWords: usize,
  mark: u32,
  scale: u32,
  bound: f64,
): void {
  if (scale === 0) decode(Kind.Integer, block, place, count, nullWords, mark, 0, bound);
  else decode(Kind.Decimal, block, place, count, nullWords, mark, scale, bound);
}

export function decodeDates(block: Block, place: u32, count: u32, nullWords: usize): void {
  decode(Kind.Date, block, place, count, nullWords, 0, 0, 0);
}

export function decodeTimestamps(block: Block, place: u32, count: u32, nullWords: usize): void {
  decode(Kind.Timestamp, block, place, count, nullWords, 0, 0, 0);
}

export function decodeBooleans(block: Block, place: u32, count: u32, nullWords: usize): void {
  decode(Kind.Boolean, block, place, count, nullWords, 0, 0, 0);
}
