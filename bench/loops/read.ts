import type { Dataset } from "../data/dataset.js";
import type { Contender } from "../harness/race.js";

function sumPairs(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < x.length; row++) sum += x[row] + y[row];
  return sum;
}

function foldWords(words: Int32Array): number {
  let folded = 0;
  for (let at = 0; at < words.length; at++) folded ^= words[at];
  return folded;
}

/** Only reads x, y and any key: the floor for a loop over those columns. */
export function bareRead({ k, x, y }: Dataset): Contender<number> {
  const words = k ? new Int32Array(k.values.buffer as ArrayBuffer) : new Int32Array(0);
  return {
    run: () => sumPairs(x.values as Float64Array, y.values as Float64Array) + foldWords(words),
    answer: () => null,
  };
}
