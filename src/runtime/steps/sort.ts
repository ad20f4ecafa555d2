import { concatenate, gather } from "../columns/gather.js";
import type { Shortcuts } from "../groups/shortcuts.js";
import { type SortKey, sortWords } from "../sort/order.js";
import { sortedRows } from "../sort/radix.js";
import { retainingSink, type Step } from "./step.js";

export const sortStep =
  (keys: readonly SortKey[], shortcuts?: Shortcuts): Step =>
  (next, execution) =>
    retainingSink(execution, (batches) => {
      if (batches.length > 0) {
        const batch = concatenate(batches);
        const words = keys.flatMap((key) => sortWords(batch.columns[key.column], batch.length, key, shortcuts));
        next.push(gather(batch, sortedRows(words, batch.length)));
      }
      next.finish();
    });
