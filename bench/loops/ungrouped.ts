// Hand-written regression over whole columns, in block form: plain sums about the running means, with no division a row.
import type { Dataset } from "../data/dataset.js";
import type { Cells } from "../harness/answers.js";

const BLOCK_ROWS = 1024;

/** Each adder leaves here the block's count, Σa, Σb, Σa², Σab and, if it has it, Σb². */
const sums = new Float64Array(6);

type Adder = (x: Float64Array, y: Float64Array, start: number, end: number, meanX: number, meanY: number) => void;

const addBlock: Adder = (x, y, start, end, meanX, meanY) => {
  let sumA = 0;
  let sumB = 0;
  let sumAA = 0;
  let sumAB = 0;
  for (let row = start; row < end; row++) {
    const a = x[row] - meanX;
    const b = y[row] - meanY;
    sumA += a;
    sumB += b;
    sumAA += a * a;
    sumAB += a * b;
  }
  sums.set([end - start, sumA, sumB, sumAA, sumAB]);
};

/** A loop of its own, so that the four do not pay for a sum that only the nine need. */
const addBlockWithSquares: Adder = (x, y, start, end, meanX, meanY) => {
  let sumA = 0;
  let sumB = 0;
  let sumAA = 0;
  let sumAB = 0;
  let sumBB = 0;
  for (let row = start; row < end; row++) {
    const a = x[row] - meanX;
    const b = y[row] - meanY;
    sumA += a;
    sumB += b;
    sumAA += a * a;
    sumAB += a * b;
    sumBB += b * b;
  }
  sums.set([end - start, sumA, sumB, sumAA, sumAB, sumBB]);
};

/** ANDs the bitmaps a word at a time and visits the set bits, so that a NULL costs no mispredicted branch. */
function addValidPairs(
  x: Float64Array,
  y: Float64Array,
  validX: Int32Array,
  validY: Int32Array,
  start: number,
  end: number,
  meanX: number,
  meanY: number,
): void {
  let count = 0;
  let sumA = 0;
  let sumB = 0;
  let sumAA = 0;
  let sumAB = 0;
  for (let base = start; base < end; base += 32) {
    for (let bits = validX[base >> 5] & validY[base >> 5]; bits !== 0; bits &= (bits - 1) | 0) {
      const row = base + 31 - Math.clz32(bits & (-bits | 0));
      const a = x[row] - meanX;
      const b = y[row] - meanY;
      count++;
      sumA += a;
      sumB += b;
      sumAA += a * a;
      sumAB += a * b;
    }
  }
  sums.set([count, sumA, sumB, sumAA, sumAB]);
}

function moments(data: Dataset, add: Adder) {
  const [x, y] = [data.x.values as Float64Array, data.y.values as Float64Array];
  let [n, meanX, meanY, sxx, sxy, syy] = [0, x[0], y[0], 0, 0, 0];
  for (let start = 0; start < x.length; start += BLOCK_ROWS) {
    add(x, y, start, Math.min(start + BLOCK_ROWS, x.length), meanX, meanY);
    n += sums[0];
    meanX += sums[1] / n;
    meanY += sums[2] / n;
    sxx += sums[3] - (sums[1] * sums[1]) / n;
    sxy += sums[4] - (sums[1] * sums[2]) / n;
    syy += sums[5] - (sums[2] * sums[2]) / n;
  }
  return { n, meanX, meanY, sxx, sxy, syy, slope: sxy / sxx, intercept: meanY - (sxy / sxx) * meanX };
}

export function fourLoop(data: Dataset): Cells {
  const [validX, validY] = [data.x, data.y].map(({ validity }) => validity && new Int32Array(validity.buffer));
  const add: Adder =
    validX && validY
      ? (x, y, start, end, meanX, meanY) => addValidPairs(x, y, validX, validY, start, end, meanX, meanY)
      : addBlock;
  const { slope, intercept, meanY, n } = moments(data, add);
  return [[slope], [intercept], [meanY], [n]];
}

export function nineLoop(data: Dataset): Cells {
  const { slope, intercept, meanY, n, meanX, sxx, syy, sxy } = moments(data, addBlockWithSquares);
  return [slope, intercept, meanY, n, meanX, (sxy * sxy) / (sxx * syy), sxx, syy, sxy].map((value) => [value]);
}
