// Where every thread has met many groups, merging them on one would take as long as the rest of the work. Each thread
// then merges and evaluates the groups of one bucket of keys, from all the parts.
import type { Plan } from "../../api/plan.js";
import type { AggregationSpec, PartialAggregation } from "../../runtime/aggregates/aggregation.js";
import { type Batch, type Column, isValid, rowCount } from "../../runtime/columns/column.js";
import { sequence } from "../../runtime/columns/typed-arrays.js";
import { mixWord } from "../../runtime/groups/hashed-loops.js";
import { selectGroups } from "../portable-groups.js";
import { inSharedMemory, restored } from "./sharing.js";

const MANY_GROUPS = 1 << 17;
/** Two threads would each insert as many groups as the one that merges alone. */
const FEWEST_THREADS = 3;

/** One thread's groups in shared memory. */
export interface SharedGroups {
  readonly partial: PartialAggregation;
  /** Present if there are many groups: the bucket of each, for each of the partial's tables. */
  readonly buckets: readonly Uint8Array[] | undefined;
}

/** Only a plan that begins with an aggregation is shared among threads. */
export const aggregationOf = ({ program }: Plan): AggregationSpec => program.partial?.aggregation as AggregationSpec;

/** A word for each row of a key table's column. Every thread holds a key of one type in the same way. */
function wordsOf(column: Column): (row: number) => number {
  const { values, dictionary, text } = column;
  if (dictionary) {
    const words = sequence(rowCount(dictionary)).map(wordsOf(dictionary));
    return (row) => words[values[row] as number];
  }
  if (!ArrayBuffer.isView(values)) return () => 0;
  const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  const width = words.length / rowCount(column);
  return (row) => {
    const [source, start, end] = text
      ? [text.bytes, words[2 * row], words[2 * row + 1]]
      : [words, width * row, width * (row + 1)];
    let hash = 0;
    for (let at = start; at < end; at++) hash = mixWord(hash, source[at]);
    return hash;
  };
}

/** Undefined unless dividing the merge pays. States that are objects would be cloned for every thread. */
export function bucketsOf(
  { main }: AggregationSpec,
  partial: PartialAggregation,
  count: number,
): SharedGroups["buckets"] {
  const keyCount = main.keys.columns.length;
  const groups = partial.reduce((sum, { keys }) => sum + keys.length, 0);
  if (count < FEWEST_THREADS || groups < MANY_GROUPS || keyCount === 0 || main.stage.layout.objectWidth > 0)
    return undefined;
  // The keys of a DISTINCT set begin with those of its group, and so fall in the same bucket.
  return partial.map(({ keys: { length, columns } }) => {
    const hashes = new Int32Array(length);
    for (const column of columns.slice(0, keyCount)) {
      const wordAt = wordsOf(column);
      for (let row = 0; row < length; row++)
        hashes[row] = mixWord(hashes[row], isValid(column.validity, row) ? wordAt(row) : 0);
    }
    return inSharedMemory(new Uint8Array(hashes.map((hash) => (hash >>> 8) % count)));
  });
}

/** The aggregation's result for one bucket. The parts are merged in the order of their rows. */
export function mergeBucket(plan: Plan, parts: readonly SharedGroups[], bucket: number): Batch {
  const { main, distincts } = aggregationOf(plan);
  const { aggregation } = plan.createState();
  for (const { partial, buckets = [] } of parts) {
    const own = partial.map(({ keys, buffers }, at) => {
      const rows = sequence(keys.length).filter((row) => buckets[at][row] === bucket);
      return selectGroups({ keys: restored(keys), buffers }, (distincts[at - 1] ?? main).stage.layout, rows);
    });
    aggregation.merge(own);
  }
  return aggregation.result();
}
