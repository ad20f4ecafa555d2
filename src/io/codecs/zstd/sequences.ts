// The second section of a compressed block, 3.1.1.3.2 in RFC 8878. A sequence copies some literals and then a match.
import { readUnsigned } from "../checked-reads.js";
import { copyLiterals, copyMatch } from "../copy.js";
import { BackwardBits } from "./bits.js";
import { type FseTable, readFseTable, singleSymbolTable } from "./fse.js";
import { LITERAL_LENGTH, MATCH_LENGTH, OFFSET, type SequenceCode } from "./sequence-codes.js";

/** What a block's sequences inherit from the earlier blocks of their frame. */
export interface History {
  /** For literal lengths, offsets and match lengths. */
  readonly tables: FseTable[];
  /** The three most recent distances, the latest first. */
  readonly distances: number[];
}

export const newHistory = (): History => ({ tables: [], distances: [1, 4, 8] });

/** The number of sequences, and the bytes that it takes. */
function readCount(section: Uint8Array): [number, number] {
  const first = readUnsigned(section, 0, 1);
  if (first < 128) return [first, 1];
  if (first < 255) return [((first - 128) << 8) + readUnsigned(section, 1, 1), 2];
  return [readUnsigned(section, 1, 2) + 0x7f00, 3];
}

function readTable(bytes: Uint8Array, mode: number, code: SequenceCode, last?: FseTable): [FseTable, number] {
  if (mode === 0) return [code.predefined, 0];
  if (mode === 1 && bytes[0] < code.widths.length) return [singleSymbolTable(bytes[0]), 1];
  if (mode === 2) return readFseTable(bytes, code.maxAccuracy, code.widths.length);
  if (mode === 3 && last) return [last, 0];
  throw new Error("a Zstandard block lacks a table");
}

/** Replaces `tables`, and returns the stream that follows their descriptions. */
function readTables(bytes: Uint8Array, tables: FseTable[]): Uint8Array {
  const modes = readUnsigned(bytes, 0, 1);
  if (modes & 3) throw new Error("a Zstandard block has an unknown flag");
  let at = 1;
  for (const [index, code] of [LITERAL_LENGTH, OFFSET, MATCH_LENGTH].entries()) {
    const [table, length] = readTable(bytes.subarray(at), (modes >> (6 - 2 * index)) & 3, code, tables[index]);
    tables[index] = table;
    at += length;
  }
  return bytes.subarray(at);
}

function readValue(bits: BackwardBits, { baselines, widths }: SequenceCode, symbol: number): number {
  const width = widths[symbol];
  // An offset of 64 MiB or more has more bits than one read gives.
  return baselines[symbol] + (width > 25 ? bits.read(width - 16) * 65536 + bits.read(16) : bits.read(width));
}

const nextState = (bits: BackwardBits, { bases, widths }: FseTable, state: number): number =>
  bases[state] + bits.read(widths[state]);

/** An offset above 3 is a new distance. The others name a recent one, which moves to the front. */
function distanceOf(offset: number, literalLength: number, recent: number[]): number {
  const rank = offset > 3 ? 4 : literalLength === 0 ? offset : offset - 1;
  const distance = rank === 4 ? offset - 3 : rank === 3 ? recent[0] - 1 : recent[rank];
  if (rank > 1) recent[2] = recent[1];
  if (rank > 0) recent[1] = recent[0];
  recent[0] = distance;
  return distance;
}

/** Writes a block's content to `output` at `start`, and returns where it ends. */
export function runSequences(
  section: Uint8Array,
  literals: Uint8Array,
  { tables, distances }: History,
  output: Uint8Array,
  start: number,
): number {
  const [count, countLength] = readCount(section);
  let used = 0;
  let to = start;
  if (count > 0) {
    const bits = new BackwardBits(readTables(section.subarray(countLength), tables));
    const [literalTable, offsetTable, matchTable] = tables;
    let literalState = bits.read(literalTable.accuracy);
    let offsetState = bits.read(offsetTable.accuracy);
    let matchState = bits.read(matchTable.accuracy);
    for (let left = count; left > 0; left--) {
      const offset = readValue(bits, OFFSET, offsetTable.symbols[offsetState]);
      const matchLength = readValue(bits, MATCH_LENGTH, matchTable.symbols[matchState]);
      const literalLength = readValue(bits, LITERAL_LENGTH, literalTable.symbols[literalState]);
      if (left > 1) {
        literalState = nextState(bits, literalTable, literalState);
        matchState = nextState(bits, matchTable, matchState);
        offsetState = nextState(bits, offsetTable, offsetState);
      }
      const distance = distanceOf(offset, literalLength, distances);
      if (literalLength > literals.length - used || literalLength + matchLength > output.length - to) {
        throw new Error("a Zstandard sequence is too long");
      }
      copyLiterals(literals, used, output, to, literalLength);
      used += literalLength;
      to += literalLength;
      if (distance === 0 || distance > to) throw new Error("a Zstandard match is out of range");
      copyMatch(output, to, distance, matchLength);
      to += matchLength;
    }
    bits.requireEnd();
  } else if (section.length > countLength) {
    throw new Error("a Zstandard block has bytes to spare");
  }
  const rest = literals.length - used;
  if (rest > output.length - to) throw new Error("a Zstandard block is too long");
  copyLiterals(literals, used, output, to, rest);
  return to + rest;
}
