// The keys that the general path has met, by their bytes with the quotes. The table is an entry that stands for the start
// of an object, and then cells that each hold an entry's address or 0. src/io/json/fast-rows.ts keeps half of them free.
import { areEqual } from "../bytes";

/** The key's bytes follow. */
@unmanaged
export class Key {
  /** The key that came after this one the last time, or 0. */
  next: usize;
  /** The offset of its cell in a row, or 0 if it is not wanted. */
  place: u32;
  length: u32;
}

const HEAD_BYTES: u32 = 12;
const CELL_BITS: u32 = 15;

/** Whether the text at `at` begins with the key. The line feed after the text is in no key, and ends the comparison. */
@inline
export function startsWithKey(at: usize, key: usize): bool {
  return areEqual(at, key + HEAD_BYTES, changetype<Key>(key).length);
}

/** The address of the cell that holds a key, or of the free one where it belongs. */
export function cellOfKey(keys: usize, start: usize, length: u32): usize {
  let hash: u64 = 0;
  let at: u32 = 0;
  for (; at + 8 < length; at += 8) hash = rotl<u64>((hash ^ load<u64>(start + at)) * 0x9e3779b97f4a7c15, 29);
  hash = (hash + (load<u64>(start + at) << u64(64 - 8 * (length - at)))) * 0x9e3779b97f4a7c15;
  hash = (hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15;
  let index = u32(hash >> (64 - CELL_BITS));
  while (true) {
    const cell = keys + HEAD_BYTES + 4 * (index++ & ((1 << CELL_BITS) - 1));
    const key = load<u32>(cell);
    if (key === 0 || (changetype<Key>(key).length === length && startsWithKey(start, key))) return cell;
  }
}

export function learnJsonKey(keys: usize, key: usize): void {
  store<u32>(cellOfKey(keys, key + HEAD_BYTES, changetype<Key>(key).length), key);
}
