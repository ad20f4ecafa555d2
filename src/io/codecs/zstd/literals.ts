// The first section of a compressed block, 3.1.1.3.1 in RFC 8878: the bytes that no match supplies.
import { readUnsigned, stretchOf } from "../checked-reads.js";
import { BLOCK_BYTES } from "./frames.js";
import { decodeHuffmanStream, type HuffmanTable, readHuffmanTable } from "./huffman.js";

const RAW = 0;
const REPEATED = 1;
const WITH_NEW_TABLE = 2;

export interface LiteralsSection {
  readonly literals: Uint8Array;
  /** How many of the block's bytes it takes. */
  readonly length: number;
  /** The frame's latest table, which a later block may use again. */
  readonly table: HuffmanTable | undefined;
}

function allocate(count: number): Uint8Array {
  if (count > BLOCK_BYTES) throw new Error("a Zstandard block has too many literals");
  return new Uint8Array(count);
}

/** The lengths of three streams come first. Each gives a quarter of the literals, and a fourth gives the rest. */
function decodeFourStreams(streams: Uint8Array, table: HuffmanTable, literals: Uint8Array): void {
  const quarter = (literals.length + 3) >> 2;
  let from = 6;
  for (let index = 0; index < 3; index++) {
    const stream = stretchOf(streams, from, readUnsigned(streams, 2 * index, 2));
    decodeHuffmanStream(stream, table, stretchOf(literals, index * quarter, quarter));
    from += stream.length;
  }
  decodeHuffmanStream(streams.subarray(from), table, literals.subarray(3 * quarter));
}

export function readLiterals(block: Uint8Array, lastTable: HuffmanTable | undefined): LiteralsSection {
  const first = readUnsigned(block, 0, 1);
  const kind = first & 3;
  const sizeFormat = (first >> 2) & 3;
  if (kind === RAW || kind === REPEATED) {
    const start = [1, 2, 1, 3][sizeFormat];
    const count = readUnsigned(block, 0, start) >> (start === 1 ? 3 : 4);
    if (kind === RAW) return { literals: stretchOf(block, start, count), length: start + count, table: lastTable };
    return { literals: allocate(count).fill(readUnsigned(block, start, 1)), length: start + 1, table: lastTable };
  }

  // Two sizes share the rest of the header equally: the number of literals, and the bytes that code them.
  const start = [3, 3, 4, 5][sizeFormat];
  const sizes = Math.floor(readUnsigned(block, 0, start) / 16);
  const sizeRange = 1 << (4 * start - 2);
  const literals = allocate(sizes % sizeRange);
  const coded = stretchOf(block, start, Math.floor(sizes / sizeRange));
  const [table, tableLength] = kind === WITH_NEW_TABLE ? readHuffmanTable(coded) : [lastTable, 0];
  if (!table) throw new Error("a Zstandard block lacks its Huffman table");
  (sizeFormat === 0 ? decodeHuffmanStream : decodeFourStreams)(coded.subarray(tableLength), table, literals);
  return { literals, length: start + coded.length, table };
}
