// The Huffman coding of literals, section 4.2 of RFC 8878.
import { readUnsigned, stretchOf } from "../checked-reads.js";
import { BackwardBits, highestBit } from "./bits.js";
import { readFseTable } from "./fse.js";

const MAX_WIDTH = 11;
const BAD_TABLE = "a Zstandard block has a bad Huffman table";

/** Indexed by the next `width` bits of a stream. An entry is a literal times 256, plus the width of its code. */
export interface HuffmanTable {
  readonly width: number;
  readonly entries: Uint16Array;
}

/** Two states take turns on one stream. When it runs out, the other state gives the last weight. */
function decodeWeights(bytes: Uint8Array): number[] {
  const [{ accuracy, symbols, widths, bases }, length] = readFseTable(bytes, 6, MAX_WIDTH + 1);
  const bits = new BackwardBits(bytes.subarray(length));
  let [state, other] = [bits.read(accuracy), bits.read(accuracy)];
  const weights: number[] = [];
  while (bits.left >= 0 && weights.length < 255) {
    weights.push(symbols[state]);
    const next = bases[state] + bits.read(widths[state]);
    state = other;
    other = next;
  }
  if (weights.length === 0 || weights.length === 255) throw new Error(BAD_TABLE);
  return [...weights, symbols[state]];
}

const entriesOf = (weight: number): number => (1 << weight) >> 1;

/** The last literal's weight is not stored. It is what brings the table's size to a power of two. */
function buildTable(stored: readonly number[]): HuffmanTable {
  const used = stored.reduce((sum, weight) => sum + entriesOf(weight), 0);
  const width = highestBit(used) + 1;
  const rest = (1 << width) - used;
  const weights = [...stored, highestBit(rest) + 1];
  if (used === 0 || width > MAX_WIDTH || rest & (rest - 1) || !weights.includes(1)) throw new Error(BAD_TABLE);
  const entries = new Uint16Array(1 << width);
  let at = 0;
  for (let weight = 1; weight <= width; weight++) {
    for (let literal = weights.indexOf(weight); literal >= 0; literal = weights.indexOf(weight, literal + 1)) {
      entries.fill((literal << 8) | (width + 1 - weight), at, at + entriesOf(weight));
      at += entriesOf(weight);
    }
  }
  return { width, entries };
}

/** The table that `bytes` begin by describing, and the length of that description. */
export function readHuffmanTable(bytes: Uint8Array): [HuffmanTable, number] {
  const header = readUnsigned(bytes, 0, 1);
  if (header < 128) return [buildTable(decodeWeights(stretchOf(bytes, 1, header))), 1 + header];
  const count = header - 127;
  const pairs = stretchOf(bytes, 1, (count + 1) >> 1);
  const weights = Array.from({ length: count }, (_, index) => (pairs[index >> 1] >> (index & 1 ? 0 : 4)) & 15);
  return [buildTable(weights), 1 + pairs.length];
}

export function decodeHuffmanStream(stream: Uint8Array, { width, entries }: HuffmanTable, literals: Uint8Array): void {
  const bits = new BackwardBits(stream);
  for (let at = 0; at < literals.length; at++) {
    const entry = entries[bits.peek(width)];
    literals[at] = entry >> 8;
    bits.left -= entry & 255;
  }
  bits.requireEnd();
}
