import type { Batch } from "../columns/column.js";
import { BATCH_ROWS } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import { addUsage, NO_USAGE } from "../memory/sizes.js";
import { BatchStore } from "../memory/store.js";
import type { SortKey } from "../sort/order.js";
import { orderedWords, sortWords } from "../sort/order.js";
import { sortedRows } from "../sort/radix.js";
import { TextKey } from "../sort/text-key.js";
import type { Breaker } from "../steps/step.js";

export const sortBreaker = (keys: readonly SortKey[]): Breaker => ({
  kind: "sort",
  open({ memory }) {
    const store = new BatchStore(memory);
    /** By column. The store has their codes in place of their texts. */
    const textKeys = new Map<number, TextKey>();

    function wordsOf({ length, columns }: Batch, key: SortKey): Int32Array[] {
      const column = columns[key.column];
      const ranks = textKeys.get(key.column)?.ranks(column);
      return ranks ? orderedWords([ranks], column.validity, key) : sortWords(column, length, key);
    }

    return {
      push(batch) {
        for (const { column } of keys)
          if (batch.columns[column].type.kind === "string" && !textKeys.has(column))
            textKeys.set(column, new TextKey());
        store.add({ ...batch, columns: batch.columns.map((column, at) => textKeys.get(at)?.encode(column) ?? column) });
        memory.hold(textKeys, [...textKeys.values()].map((key) => key.usage()).reduce(addUsage, NO_USAGE));
      },
      *drain() {
        if (store.rows === 0) return;
        const stored = store.whole();
        const words = keys.flatMap((key) => wordsOf(stored, key));
        const rows = sortedRows(words, stored.length);
        const columns = stored.columns.map((column, at) => textKeys.get(at)?.decode(column) ?? column);
        for (let start = 0; start < rows.length; start += BATCH_ROWS)
          yield gather({ ...stored, columns }, rows.subarray(start, start + BATCH_ROWS));
      },
      close() {
        store.clear();
        memory.release(textKeys);
      },
    };
  },
});
