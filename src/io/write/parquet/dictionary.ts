import { PlainPool } from "../../../runtime/text/pool.js";
import type { Utf8 } from "../../../runtime/text/utf8.js";
import type { SpannedValues } from "./plain-values.js";

export interface Dictionary {
  readonly entries: SpannedValues;
  readonly codes: Int32Array;
  /** The bits that a code takes. */
  readonly bitWidth: number;
}

const BLOCK_VALUES = 8192;
/** Values that are drawn evenly from few enough to pay repeat more often than this even in the first block. */
const MOST_DISTINCT_SHARE = 0.95;

export const bitWidthOf = (greatest: number): number => 32 - Math.clz32(greatest);

/** Undefined unless a dictionary at least halves the values' size. Values are equal if their bytes are. */
export function buildDictionary({ bytes, spans }: SpannedValues): Dictionary | undefined {
  const pool = new PlainPool();
  const codes = new Int32Array(spans.length / 2);
  let dictionary: Dictionary | undefined;
  for (let start = 0; start < codes.length; start += BLOCK_VALUES) {
    const end = Math.min(start + BLOCK_VALUES, codes.length);
    pool.intern(bytes, spans.subarray(2 * start, 2 * end), codes.subarray(start, end));
    const { values, text } = pool.entries();
    const entryBytes = values[values.length - 1] as number;
    // Some readers fail on codes of no bits.
    const bitWidth = Math.max(bitWidthOf(pool.size - 1), 1);
    const size = entryBytes + (codes.length * bitWidth) / 8;
    if (2 * size > bytes.length || pool.size > MOST_DISTINCT_SHARE * end) return undefined;
    const entries = { bytes: (text as Utf8).bytes.subarray(0, entryBytes), spans: values as Int32Array };
    dictionary = { entries, codes, bitWidth };
  }
  return dictionary;
}
