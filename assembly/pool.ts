// Numbers distinct texts. A cell is a hash and an entry's address; an entry is a code, a length and the bytes.
import { areEqual, copyWide } from "./bytes";

/** What the loops and src/io/wasm/fast-pool.ts share. Each field is a word. */
@unmanaged
class Pool {
  cells: usize;
  /** A hash shifted right by this is the cell where its search begins. */
  shift: u32;
  /** The span of each entry's bytes, by code. */
  spans: usize;
  size: u32;
  /** The free part of the room for entries. */
  next: usize;
  end: usize;
  seed: u32;
  /** Takes what is read only to bring it into the cache. */
  sink: u32;
}

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const OTHER_ODD: u64 = 0xd6e8feb86659fd93;
const BLOCK: u32 = 128;
const HASHES = memory.data(4 * BLOCK, 4);
/** A pool with fewer entries is in the near caches. */
const CACHED_ENTRIES: u32 = 8192;
/** From `16 - n` on: a mask of the first n bytes. */
const MASKS = memory.data<u64>([u64.MAX_VALUE, u64.MAX_VALUE, 0, 0]);

@inline
function hashOf(start: usize, length: u32, seed: u64): u32 {
  let a = seed + length;
  let b = ~seed;
  let at: u32 = 0;
  for (; at + 16 < length; at += 16) {
    a = (a ^ load<u64>(start + at)) * GOLDEN;
    b = (b ^ load<u64>(start + at, 8)) * OTHER_ODD;
    a ^= a >> 32;
    b ^= b >> 29;
  }
  const mask = MASKS + 16 - (length - at);
  a = (a ^ (load<u64>(start + at) & load<u64>(mask))) * GOLDEN;
  b = (b ^ (load<u64>(start + at, 8) & load<u64>(mask, 8))) * OTHER_ODD;
  a += rotl(b, 32);
  return u32(((a ^ (a >> 32)) * GOLDEN) >> 32);
}

/** There is no prefetch. Reading the cells, and then their entries, in loops of their own lets the misses overlap. */
function readAhead(pool: Pool, count: u32): void {
  const cells = pool.cells;
  const shift = pool.shift;
  const end = cells + (8 << (32 - shift));
  let bits: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const cell = (load<u32>(HASHES + 4 * at) >> shift) << 3;
    bits |= load<u32>(cells + cell) | load<u32>(cells + cell, 32);
  }
  for (let at: u32 = 0; at < count; at++) {
    const hash = load<u32>(HASHES + 4 * at);
    let cell = cells + ((hash >> shift) << 3);
    // No branch may depend on a cell. Two steps reach nearly every entry, and stay within the slack.
    cell += 8 * usize(load<u32>(cell) !== hash);
    cell += 8 * usize(load<u32>(cell) !== hash);
    const entry = select<u32>(load<u32>(cell, 4), 0, u32(load<u32>(cell) === hash) & u32(cell < end));
    bits |= load<u32>(entry) | load<u32>(entry, 48) | load<u32>(entry, 88);
  }
  pool.sink = bits;
}

/** The cells and the spans must have room for `count` more. Returns how many rows were done before entries ran out. */
export function internTexts(pool: Pool, text: usize, spans: usize, count: u32, codes: usize): u32 {
  const cells = pool.cells;
  const shift = pool.shift;
  const mask = (u32.MAX_VALUE >> shift) << 3;
  const seed = u64(pool.seed) * GOLDEN;
  for (let first: u32 = 0; first < count; first += BLOCK) {
    const end = min(count, first + BLOCK);
    for (let row = first; row < end; row++) {
      const length = load<u32>(spans + 8 * row, 4) - load<u32>(spans + 8 * row);
      // An empty span may lie outside the bytes that are here.
      const start = select<usize>(text + load<u32>(spans + 8 * row), HASHES, length !== 0);
      store<u32>(HASHES + 4 * (row - first), hashOf(start, length, seed));
    }
    if (pool.size > CACHED_ENTRIES) readAhead(pool, end - first);
    for (let row = first; row < end; row++) {
      const length = load<u32>(spans + 8 * row, 4) - load<u32>(spans + 8 * row);
      const start = select<usize>(text + load<u32>(spans + 8 * row), HASHES, length !== 0);
      const hash = load<u32>(HASHES + 4 * (row - first));
      let cell = (hash >> shift) << 3;
      let entry = usize(load<u32>(cells + cell, 4));
      while (entry !== 0) {
        if (load<u32>(cells + cell) === hash && load<u32>(entry, 4) === length && areEqual(entry + 8, start, length))
          break;
        cell = (cell + 8) & mask;
        entry = load<u32>(cells + cell, 4);
      }
      if (entry === 0) {
        entry = pool.next;
        if (length + 12 > u32(pool.end - entry)) return row;
        pool.next = entry + ((length + 11) & ~3);
        store<u32>(cells + cell, hash);
        store<u32>(cells + cell, entry, 4);
        store<u32>(entry, pool.size);
        store<u32>(entry, length, 4);
        copyWide(entry + 8, start, length);
        store<u32>(pool.spans + 8 * pool.size, entry + 8);
        store<u32>(pool.spans + 8 * pool.size, entry + 8 + length, 4);
        pool.size++;
      }
      store<u32>(codes + 4 * row, load<u32>(entry));
    }
  }
  return count;
}

/** Moves the cells to an empty, larger table. */
export function rehashTexts(pool: Pool, cells: usize, shift: u32): void {
  const mask = (u32.MAX_VALUE >> shift) << 3;
  const end: usize = pool.cells === 0 ? 0 : pool.cells + (8 << (32 - pool.shift));
  // A fresh page that is read and then written faults twice.
  memory.fill(cells, 0, mask + 8);
  for (let old = pool.cells; old < end; old += 8) {
    if (load<u32>(old, 4) === 0) continue;
    let cell = (load<u32>(old) >> shift) << 3;
    while (load<u32>(cells + cell, 4) !== 0) cell = (cell + 8) & mask;
    store<u64>(cells + cell, load<u64>(old));
  }
  pool.cells = cells;
  pool.shift = shift;
}
