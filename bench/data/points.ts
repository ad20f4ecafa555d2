// Points about a line, and the kinds of key that group them.
import { type Column, coded, type Dataset, doubles, integers, labels, withNulls } from "./dataset.js";
import { Random, scramble } from "./random.js";

export function points(rows: number, nullShare = 0): Dataset {
  const random = new Random(1);
  const x = doubles(rows, () => random.fraction() * 100);
  const xs = x.values as Float64Array;
  const y = doubles(rows, (row) => 3 * xs[row] + 7 + (random.fraction() - 0.5) * 40);
  const isNull = (): boolean => random.fraction() < nullShare;
  return nullShare > 0 ? { x: withNulls(x, isNull), y: withNulls(y, isNull) } : { x, y };
}

export type KeyKind = "dense" | "dictionary" | "sparse" | "bigint" | "sorted" | "skewed" | "colliding" | "unique";

export function keys(kind: KeyKind, rows: number, count: number): Column {
  const random = new Random(2);
  switch (kind) {
    case "dense":
      return integers(rows, () => random.below(count));
    case "dictionary":
      return coded(keys("dense", rows, count), labels(count, 3));
    case "sparse":
      return integers(rows, () => scramble(random.below(count)));
    case "sorted":
      return integers(rows, (row) => Math.floor((row / rows) * count) * Math.floor(2 ** 31 / count));
    case "skewed":
      // Zipf's law: a key's share falls as one over its rank.
      return integers(rows, () => scramble(Math.floor(Math.exp(random.fraction() * Math.log(count)))));
    case "colliding":
      return integers(rows, () => random.below(count) << Math.clz32(count));
    case "unique":
      return integers(rows, (row) => scramble(row % count));
    case "bigint": {
      const words = new Int32Array(rows * 2);
      for (let word = 0; word < words.length; word += 2) {
        words[word] = scramble(random.below(count));
        words[word + 1] = scramble(~words[word]);
      }
      return { type: "bigint", values: new BigInt64Array(words.buffer) };
    }
  }
}

export const keyedPoints = (kind: KeyKind, rows: number, count: number, nullShare = 0): Dataset => ({
  k: keys(kind, rows, count),
  ...points(rows, nullShare),
});
