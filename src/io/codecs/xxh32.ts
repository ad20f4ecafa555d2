import { viewOf } from "../bytes/source.js";

const PRIME1 = 0x9e3779b1 | 0;
const PRIME2 = 0x85ebca77 | 0;
const PRIME3 = 0xc2b2ae3d | 0;
const PRIME4 = 0x27d4eb2f;
const PRIME5 = 0x165667b1;

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
const round = (lane: number, word: number): number => Math.imul(rotate(lane + Math.imul(word, PRIME2), 13), PRIME1);

/** XXH32 with a seed of 0, unsigned: the checksum of LZ4 frames. */
export function xxh32(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let hash = PRIME5;
  let at = 0;
  if (bytes.length >= 16) {
    const lanes = Int32Array.of(PRIME1 + PRIME2, PRIME2, 0, -PRIME1);
    for (const end = bytes.length - (bytes.length % 16); at < end; at += 4) {
      const lane = (at >> 2) & 3;
      lanes[lane] = round(lanes[lane], view.getInt32(at, true));
    }
    hash = rotate(lanes[0], 1) + rotate(lanes[1], 7) + rotate(lanes[2], 12) + rotate(lanes[3], 18);
  }
  hash += bytes.length;
  for (; at + 4 <= bytes.length; at += 4) {
    hash = Math.imul(rotate(hash + Math.imul(view.getInt32(at, true), PRIME3), 17), PRIME4);
  }
  for (; at < bytes.length; at++) hash = Math.imul(rotate(hash + Math.imul(bytes[at], PRIME5), 11), PRIME1);
  hash = Math.imul(hash ^ (hash >>> 15), PRIME2);
  hash = Math.imul(hash ^ (hash >>> 13), PRIME3);
  return (hash ^ (hash >>> 16)) >>> 0;
}
