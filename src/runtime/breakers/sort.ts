import { BATCH_ROWS } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import { BatchStore } from "../memory/store.js";
import type { SortKey } from "../sort/order.js";
import { sortWords } from "../sort/order.js";
import { sortedRows } from "../sort/radix.js";
import type { Breaker } from "../steps/step.js";

export const sortBreaker = (keys: readonly SortKey[]): Breaker => ({
  kind: "sort",
  open({ memory }) {
    const store = new BatchStore(memory);
    return {
      push: (batch) => store.add(batch),
      *drain() {
        if (store.rows === 0) return;
        const all = store.whole();
        const words = keys.flatMap((key) => sortWords(all.columns[key.column], all.length, key));
        const rows = sortedRows(words, all.length);
        for (let start = 0; start < rows.length; start += BATCH_ROWS)
          yield gather(all, rows.subarray(start, start + BATCH_ROWS));
      },
      close: () => store.clear(),
    };
  },
});
