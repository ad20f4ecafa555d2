import { type Column, makeColumn, type NumberArray, wordsPerRow } from "../../runtime/columns/column.js";

function gatherDoubles(values: Float64Array, indexes: Int32Array): Float64Array {
  const output = new Float64Array(indexes.length);
  for (let row = 0; row < indexes.length; row++) output[row] = values[indexes[row]];
  return output;
}

function gatherWords(values: Int32Array, indexes: Int32Array, width: number): Int32Array {
  const output = new Int32Array(width * indexes.length);
  for (let word = 0; word < width; word++) {
    for (let row = 0; row < indexes.length; row++) output[width * row + word] = values[width * indexes[row] + word];
  }
  return output;
}

/** The column's rows at `indexes`. The common array types have their own loops, which stay monomorphic. */
export function gather(column: Column, indexes: Int32Array, validity: Uint8Array | null): Column {
  const { type, values, encoding, dictionary } = column;
  let output: Column["values"];
  if (values instanceof Float64Array) output = gatherDoubles(values, indexes);
  else if (values instanceof Int32Array) output = gatherWords(values, indexes, wordsPerRow(column));
  else if (Array.isArray(values)) output = Array.from(indexes, (index) => values[index] ?? 0);
  else {
    const numbers = values instanceof Float32Array ? new Float32Array(indexes.length) : new Uint8Array(indexes.length);
    for (let row = 0; row < indexes.length; row++) numbers[row] = (values as NumberArray)[indexes[row]];
    output = numbers;
  }
  return makeColumn(type, output, validity, encoding, dictionary);
}

export interface Presence {
  readonly validity: Uint8Array;
  /** For each row, the position of its value among those stored; 0 for NULL. */
  readonly positions: Int32Array;
  readonly count: number;
}

/** Reads definition levels of 0 and 1. The array is used up. */
export function presenceOf(levels: Int32Array): Presence {
  const validity = new Uint8Array((levels.length + 7) >> 3);
  let count = 0;
  for (let row = 0; row < levels.length; row++) {
    const level = levels[row];
    if (level > 1) throw new Error("a definition level is out of range");
    validity[row >> 3] |= level << (row & 7);
    levels[row] = count & -level;
    count += level;
  }
  return { validity, positions: levels, count };
}
