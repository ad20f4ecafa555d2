// A join's keys, of whatever types, as one 32-bit **code** for each row. Equal keys have equal codes. The build side
// decides the codes, and a look-up adds nothing, so memory does not follow the rows that stream past.

import type { Batch, Column, NumberArray } from "../columns/column.js";
import { makeColumn, rowCount, valueAt } from "../columns/column.js";
import { gatherValues, withoutDictionary } from "../columns/gather.js";
import { grown, sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import { KeyNumbers } from "../groups/key-numbers.js";
import { mapKey } from "../keys/forms.js";
import { TextInterner } from "../keys/text-interner.js";
import type { Usage } from "../memory/budget.js";
import { addUsage, NO_USAGE, offHeap, valueBytes } from "../memory/sizes.js";
import type { DataType, Value } from "../types.js";
import { INT, isReference } from "../types.js";
import type { Codes } from "./code-index.js";
import type { Bounds } from "./offsets.js";
import { fillNulls, numbersOf, wholeBounds, writeOffsets } from "./offsets.js";

/** The code of a key that can match nothing. */
export const NO_CODE = -1;

export interface JoinKey {
  /** Its position in the build side's batches. */
  readonly column: number;
  readonly type: DataType;
  /** Whether NULL equals NULL. */
  readonly isNullSafe: boolean;
}

export interface KeyCoder {
  /** As unsigned numbers, all codes but `NO_CODE` are less than this. */
  readonly range: number;
  /** Of each key, if they are known. */
  readonly bounds: readonly (Bounds | undefined)[];
  /** The batch holds just the keys. The codes are good until the next call. */
  codesOf(keys: Batch): Codes;
  usage(): Usage;
}

/** Turns text or arrays into ids. A value that the build side lacks gets 0. */
interface Numbering {
  idsOf(column: Column): Column;
  usage(): Usage;
}

function numberedText(build: Column): Numbering {
  const interner = new TextInterner(Infinity);
  const idsOf = (column: Column): Column => {
    const ids = interner.idsOf(column);
    return makeColumn(INT, column.dictionary ? gatherValues(ids, asInt32(column.values)) : ids, column.validity);
  };
  interner.idsOf(build);
  interner.seal();
  return { idsOf, usage: () => interner.usage() };
}

const asInt32 = (codes: Column["values"]): Int32Array =>
  codes instanceof Int32Array ? codes : Int32Array.from(codes as NumberArray);

function numberedArrays(build: Column): Numbering {
  const known = new Map<Value, number>();
  const keyAt = (column: Column, row: number): Value => mapKey(valueAt(column, row));
  for (let row = 0; row < rowCount(build); row++) known.set(keyAt(build, row), row + 1);
  const bytes = valueBytes(known);
  return {
    idsOf(column) {
      const ids = sequence(rowCount(column)).map((row) => known.get(keyAt(column, row)) ?? 0);
      return makeColumn(INT, ids, column.validity);
    },
    usage: () => ({ bytes, heapBytes: bytes }),
  };
}

/** For whole numbers whose ranges multiply to less than 2^32: each key's offset in its range is a digit of the code. */
function packedCoder(keys: readonly JoinKey[], build: Batch): KeyCoder | undefined {
  const bounds = build.columns.map(wholeBounds);
  if (!bounds.every((own) => own !== undefined)) return undefined;
  // Where NULL is a value, it is the digit after the greatest.
  const bases = bounds.map(({ low, high }, at) => high - low + 1 + Number(keys[at].isNullSafe));
  const range = bases.reduce((product, base) => product * base, 1);
  if (range >= 2 ** 32) return undefined;
  let codes = new Int32Array(0);
  let digits = new Int32Array(0);
  return {
    range,
    bounds,
    codesOf({ length, columns }) {
      const own = columns.length === 1 ? asCodes(columns[0], bounds[0], keys[0]) : undefined;
      if (own) return own;
      codes = grown(codes, length);
      for (const [at, column] of columns.entries()) {
        if (at > 0) digits = grown(digits, length);
        writeOffsets(column, bounds[at], keys[at].isNullSafe ? bases[at] - 1 : NO_CODE, at > 0 ? digits : codes);
        if (at > 0) appendDigits(codes, digits, bases[at], length);
      }
      return { values: codes.subarray(0, length), base: 0 };
    },
    usage: () => NO_USAGE,
  };
}

/** A column of 32-bit integers without NULLs needs no pass: a value out of bounds has a code out of range. */
function asCodes(
  { values, encoding, validity }: Column,
  { low, high }: Bounds,
  { isNullSafe }: JoinKey,
): Codes | undefined {
  const areSmall = (low | 0) === low && (high | 0) === high;
  return values instanceof Int32Array && encoding === "plain" && !validity && !isNullSafe && areSmall
    ? { values, base: low | 0 }
    : undefined;
}

function appendDigits(codes: Int32Array, digits: Int32Array, base: number, length: number): void {
  for (let row = 0; row < length; row++) {
    const isMissing = codes[row] === NO_CODE || digits[row] === NO_CODE;
    codes[row] = isMissing ? NO_CODE : (Math.imul(codes[row], base) + digits[row]) | 0;
  }
}

/** For any keys: the code is the key's ordinal in a table of groups. */
function ordinalCoder(keys: readonly JoinKey[], build: Batch, run: Run): KeyCoder {
  const types = keys.map(({ type }) => (isReference(type) ? INT : type));
  // Beyond 2^53, several bigints are one double.
  const widened = (column: Column, at: number): Column =>
    types[at].kind === "double" ? makeColumn(types[at], numbersOf(column), column.validity) : column;
  const asKeys = ({ length, columns }: Batch): Batch => ({ length, columns: columns.map(widened) });
  const table = new KeyNumbers(types, asKeys(build), run);
  let codes = new Int32Array(0);
  return {
    range: table.count,
    bounds: [],
    codesOf(batch) {
      codes = grown(codes, batch.length);
      table.lookUp(asKeys(batch), codes);
      // A table of groups takes NULLs as equal.
      for (const [at, { validity }] of batch.columns.entries()) {
        if (validity && !keys[at].isNullSafe) fillNulls(codes, validity, batch.length, NO_CODE);
      }
      return { values: codes.subarray(0, batch.length), base: 0 };
    },
    usage: () => offHeap(table.bytes),
  };
}

/** `build` holds just the keys. */
export function keyCoder(keys: readonly JoinKey[], build: Batch, run: Run): KeyCoder {
  const numberings = keys.map(({ type }, at) => {
    if (!isReference(type)) return undefined;
    return (type.kind === "string" ? numberedText : numberedArrays)(build.columns[at]);
  });
  const asNumbers = ({ length, columns }: Batch): Batch => ({
    length,
    columns: columns.map((column, at) => numberings[at]?.idsOf(column) ?? withoutDictionary(column)),
  });
  const numbers = asNumbers(build);
  const coder = packedCoder(keys, numbers) ?? ordinalCoder(keys, numbers, run);
  return {
    range: coder.range,
    bounds: coder.bounds.map((own, at) => (numberings[at] ? undefined : own)),
    codesOf: (batch) => coder.codesOf(asNumbers(batch)),
    usage: () => numberings.reduce((sum, own) => addUsage(sum, own?.usage() ?? NO_USAGE), coder.usage()),
  };
}
