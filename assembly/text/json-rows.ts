// Finds the cells of JSON objects, by the rules of src/io/json/scanner.ts. An object with a fault or a new key is left
// unread, as is anything between objects but spaces and commas.
import { byteAt, COLON, COMMA, QUOTE } from "./ascii";
import { Block, HAS_ESCAPES, IS_QUOTED } from "./block";
import { cellOfKey, Key, startsWithKey } from "./json-keys";
import {
  BRACE_BIT,
  bareEnd,
  CLOSE_BRACE,
  closingQuote,
  NULL,
  nestedEnd,
  OPEN_BRACE,
  plainTextEnd,
  skipSpace,
} from "./json-tokens";

/** The entry of the key at `at`, or 0. Keys mostly come in the same order, so one comparison mostly finds it. */
@inline
function keyAt(keys: usize, previous: Key, at: usize): usize {
  if (previous.next !== 0 && startsWithKey(at, previous.next)) return previous.next;
  const quote = byteAt(at) === QUOTE ? closingQuote(at + 1) : 0;
  if (quote === 0) return 0;
  previous.next = load<u32>(cellOfKey(keys, at, u32(quote + 1 - at)));
  return previous.next;
}

/** Fills a row of cells, in which a key that is missing or null is empty. Returns the object's end, or 0. */
@inline
function readObject(block: Block, start: usize, limit: usize, keys: usize, cells: usize): usize {
  for (let place: u32 = 8; place < block.stride; place += 8) store<u64>(cells + place, 0);
  let key = changetype<Key>(keys);
  let at = skipSpace(block, start + 1, limit);
  while (byteAt(at) !== CLOSE_BRACE) {
    const entry = keyAt(keys, key, at);
    if (entry === 0) return 0;
    key = changetype<Key>(entry);
    at = skipSpace(block, at + key.length, limit);
    if (byteAt(at) !== COLON) return 0;
    let from = skipSpace(block, at + 1, limit);
    let size: u32;
    if (byteAt(from) === QUOTE) {
      at = plainTextEnd(++from);
      size = IS_QUOTED;
      if (byteAt(at) !== QUOTE) {
        at = closingQuote(at);
        if (at === 0) return 0;
        size |= HAS_ESCAPES;
      }
      size |= u32(at++ - from);
    } else {
      at = (byteAt(from) | BRACE_BIT) === OPEN_BRACE ? nestedEnd(block, from, limit) : bareEnd(from);
      if (at === 0) return 0;
      size = select<u32>(0, u32(at - from), load<u32>(from) === NULL);
    }
    if (key.place !== 0) {
      const cell = cells + key.place;
      if (load<u32>(cell) !== 0) return 0;
      store<u32>(cell, from);
      store<u32>(cell, size, 4);
    }
    at = skipSpace(block, at, limit);
    if (byteAt(at) === COMMA) at = skipSpace(block, at + 1, limit);
    else if (byteAt(at) !== CLOSE_BRACE) return 0;
  }
  return at + 1;
}

/** Lists up to `capacity` objects that begin before `due` and end by `limit`, and returns their count. */
export function findJsonRows(block: Block, start: usize, due: usize, limit: usize, capacity: u32, keys: usize): u32 {
  let row: u32 = 0;
  let lines: u32 = 0;
  block.end = start;
  block.lines = 0;
  for (let cells = block.cells; row < capacity; row++, cells += block.stride) {
    let at = skipSpace(block, block.end, limit);
    if (byteAt(at) === COMMA) at = skipSpace(block, at + 1, limit);
    if (at >= due || byteAt(at) !== OPEN_BRACE) break;
    at = readObject(block, at, limit, keys, cells);
    if (at === 0) break;
    block.end = at;
    lines = block.lines;
  }
  block.lines = lines;
  return row;
}
