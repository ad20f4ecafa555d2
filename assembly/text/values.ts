// Decodes one column of a block's cells into eight bytes a row, as `ValueCells` holds them.
import { addNull, Block, HAS_ESCAPES, IS_QUOTED, isNullWord, refuse } from "./block";
import { KnownCell, recall } from "./known-cells";
import { readDouble, readExact, toFloat } from "./numbers";
import { readShort } from "./short-numbers";
import { readDate, readTimestamp } from "./times";

/** As src/io/text/fast-exports.ts numbers them. A boolean is one of a few words, which are soon known. */
const DOUBLE: u32 = 0;
const FLOAT: u32 = 1;
const EXACT: u32 = 2;
const DATE: u32 = 3;
const TIMESTAMP: u32 = 4;

/** How the column is read. */
@unmanaged
class Rules {
  kind: u32;
  place: u32;
  nullWords: usize;
  mark: u32;
  scale: u32;
  bound: f64;
}

const rules = changetype<Rules>(memory.data(offsetof<Rules>(), 8));

@inline
function readUsual(block: Block, start: usize, length: u32, value: usize): bool {
  const kind = rules.kind;
  if (kind <= FLOAT)
    return readDouble(start, length, rules.mark, block.powers, value) && (kind === DOUBLE || toFloat(value));
  if (kind === EXACT) return readExact(start, length, rules.mark, rules.scale, rules.bound, value);
  if (kind === DATE) return readDate(start, length, value);
  return kind === TIMESTAMP && readTimestamp(start, length, value);
}

function decodeCell(block: Block, cell: usize, value: usize): void {
  const start = load<u32>(cell);
  const length = load<u32>(cell, 4) & ~IS_QUOTED;
  const row = u32(value - block.values) >> 3;
  if (length >= HAS_ESCAPES) refuse(block, row);
  else if (length === 0 || isNullWord(rules.nullWords, start, length)) {
    store<u64>(value, 0);
    addNull(block, row);
  } else if (!readUsual(block, start, length, value)) {
    const known = recall(block, rules.place, start, length);
    if (known === 0) refuse(block, row);
    else {
      store<u64>(value, changetype<KnownCell>(known).value);
      if (changetype<KnownCell>(known).isNull) addNull(block, row);
    }
  }
}

/** Every call says what it can with constants, and so becomes a small loop of its own. */
@inline
function decodeCells(block: Block, count: u32, triesShort: bool, isExact: bool, scale: u32): void {
  const mark = rules.mark;
  const bound = u64(rules.bound);
  const stride = block.stride;
  let cell = block.cells + rules.place;
  for (let value = block.values, end = value + 8 * count; value < end; value += 8, cell += stride) {
    if (triesShort) {
      if (readShort(isExact, load<u32>(cell), load<u32>(cell, 4) & ~IS_QUOTED, mark, scale, bound, value)) continue;
    }
    decodeCell(block, cell, value);
  }
}

/** `mark` is the byte of the decimal mark. Exact values have a `scale`, and are smaller than `bound`, at most 2^63. */
export function decodeValues(
  block: Block,
  place: u32,
  count: u32,
  nullWords: usize,
  kind: u32,
  mark: u32,
  scale: u32,
  bound: f64,
): void {
  block.nullCount = 0;
  block.refusedCount = 0;
  rules.kind = kind;
  rules.place = place;
  rules.nullWords = nullWords;
  rules.mark = mark;
  rules.scale = scale;
  rules.bound = bound;
  const hasNullWords = load<u32>(nullWords) !== 0;
  if (hasNullWords || scale > 17 || (kind !== DOUBLE && kind !== EXACT)) decodeCells(block, count, false, false, 0);
  else if (kind === DOUBLE) decodeCells(block, count, true, false, 0);
  else if (scale === 0) decodeCells(block, count, true, true, 0);
  else decodeCells(block, count, true, true, scale);
}
