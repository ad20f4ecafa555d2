// A bucket is the groups whose keys hash to one number. The shuffle brings each bucket's groups to one task.
import { type Batch, valueAt } from "../../runtime/columns/column.js";
import { doubleHighWord, doubleLowWord, mapKey } from "../../runtime/keys/forms.js";
import type { Value } from "../../runtime/types.js";

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Goes through the key table's own forms, so that values which group together (0.0 and -0.0, all NaNs) hash alike. */
function hashValue(seed: number, value: Value): number {
  if (typeof value === "number") return mix(mix(seed, doubleLowWord(value)), doubleHighWord(value));
  const text = String(mapKey(value));
  let hash = mix(seed, text.length);
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** The rows of each bucket that has any, in order. A row's bucket depends only on the values of its first columns. */
export function rowsByBucket({ length, columns }: Batch, keyCount: number, buckets: number): Map<number, number[]> {
  const rows = new Map<number, number[]>();
  for (let row = 0; row < length; row++) {
    let hash = 0;
    for (let at = 0; at < keyCount; at++) hash = hashValue(hash, valueAt(columns[at], row));
    const bucket = (mix(hash, 0) >>> 0) % buckets;
    const listed = rows.get(bucket);
    if (listed) listed.push(row);
    else rows.set(bucket, [row]);
  }
  return rows;
}
