// Short cells that were handed back, with what they turned out to mean. Each has one place in the table, and takes it from
// whichever was there.
import { Block, IS_QUOTED } from "./block";

@unmanaged
export class KnownCell {
  /** The bytes, then zeros. */
  low: u64;
  high: u64;
  value: u64;
  /** The column's place and the cell's length. A free entry has 0. */
  tag: u32;
  isNull: u32;
}

const ENTRY_BITS: u32 = 13;
const MOST_LENGTH: u32 = 16;
/** From `16 - n` on: a mask of the first n bytes. */
const MASKS = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0]);

@inline
function entryOf(block: Block, low: u64, high: u64, tag: u32): KnownCell {
  const mixed = (low + tag) * 0x9e3779b97f4a7c15;
  const hash = (mixed ^ (mixed >> 32) ^ high) * 0xd6e8feb86659fd93;
  return changetype<KnownCell>(block.known + usize(hash >> (64 - ENTRY_BITS)) * offsetof<KnownCell>());
}

/** The entry of a cell that is not empty, or 0. */
@inline
export function recall(block: Block, place: u32, start: usize, length: u32): usize {
  if (length > MOST_LENGTH) return 0;
  const low = load<u64>(start) & load<u64>(MASKS + 16 - length);
  const high = load<u64>(start, 8) & load<u64>(MASKS + 24 - length);
  const tag = 32 * place + length;
  const entry = entryOf(block, low, high, tag);
  return entry.low === low && entry.high === high && entry.tag === tag ? changetype<usize>(entry) : 0;
}

/** Remembers what a cell of the block means. The value comes as two words. */
export function learnCell(block: Block, place: u32, row: u32, lowWord: u32, highWord: u32, isNull: u32): void {
  const cell = block.cells + row * block.stride + place;
  const start = load<u32>(cell);
  const length = load<u32>(cell, 4) & ~IS_QUOTED;
  if (length > MOST_LENGTH) return;
  const low = load<u64>(start) & load<u64>(MASKS + 16 - length);
  const high = load<u64>(start, 8) & load<u64>(MASKS + 24 - length);
  const tag = 32 * place + length;
  const entry = entryOf(block, low, high, tag);
  entry.low = low;
  entry.high = high;
  entry.value = u64(lowWord) | (u64(highWord) << 32);
  entry.tag = tag;
  entry.isNull = isNull;
}
