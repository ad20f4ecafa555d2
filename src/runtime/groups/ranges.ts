import type { Buffers } from "../aggregates/buffers.js";
import type { KeyLayout } from "../keys/layout.js";

/** A key's row is the sum of `(word - low) * stride` over its columns. NULL counts as `low + size`. */
export type KeyRange = readonly [low: number, size: number, stride: number];

/**
 * Ranges that cover the keys of `ordered` and the first `count` of `block`, and the rows that they make. Undefined if
 * those would be more than `limit`. `outgrown` are the ranges so far.
 */
export function planRanges(
  { columns, blockRows }: KeyLayout,
  ordered: Pick<Buffers, "numbers" | "count" | "layout">,
  block: Int32Array,
  count: number,
  limit: number,
  outgrown: readonly KeyRange[] | undefined,
): { ranges: KeyRange[]; rowCount: number } | undefined {
  const words = new Int32Array(ordered.numbers.buffer);
  const ranges: KeyRange[] = [];
  let rowCount = 1;
  for (const [key, { form, word, nullWord, nullBit }] of columns.entries()) {
    let [low, high] = [Infinity, -Infinity];
    /** `step` leads from key to key, and `gap` from word to word. */
    const cover = (keys: Int32Array, end: number, step: number, gap: number): void => {
      for (let at = 0; at < end && (high - low) * rowCount < limit; at += step) {
        if (keys[at + nullWord * gap] & nullBit) continue;
        low = Math.min(low, keys[at + word * gap]);
        high = Math.max(high, keys[at + word * gap]);
        for (let upper = 1; upper < form.words; upper++) if (keys[at + (word + upper) * gap] !== 0) high = Infinity;
      }
    };
    cover(block, count, 1, blockRows);
    cover(words, 2 * ordered.count * ordered.layout.width, 2 * ordered.layout.width, 1);
    if (low > high) {
      low = 0;
      high = 0;
    }
    // The keys so far are a sample, so the range gets a margin of a few times the mean distance between them.
    const margin = Math.floor((high - low) * Math.min(8 / (ordered.count + count), 1 / 16));
    if (!outgrown) {
      low -= margin;
      high += margin;
    } else {
      // A side that has moved gets room to spare, so that sorted keys widen a table only a few times.
      const [oldLow, size] = outgrown[key];
      // Ids of text keep growing by one at a time, so their range doubles.
      const spare = (moved: number): number => (form.interner ? high : Math.min((high - low) >>> 1, 1024 * moved));
      const newLow = low < oldLow ? low - spare(oldLow - low) : oldLow;
      const newHigh = high >= oldLow + size ? high + spare(high + 1 - oldLow - size) : oldLow + size - 1;
      low = newLow;
      high = newHigh;
    }
    ranges.push([low | 0, (high - low + 1) | 0, rowCount | 0]);
    rowCount *= high - low + (nullBit === 0 ? 1 : 2);
    if (!(rowCount <= limit && low >= -(2 ** 31) && high < 2 ** 31)) return undefined;
  }
  return { ranges, rowCount };
}
