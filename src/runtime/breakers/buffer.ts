import { pick } from "../columns/column.js";
import type { Generated } from "../execution/program.js";
import { BatchStore } from "../memory/store.js";
import type { Breaker } from "../steps/step.js";

/** Keeps rows that are read more than once. */
export const bufferBreaker = (): Breaker => ({
  kind: "buffer",
  open({ memory }) {
    const store = new BatchStore(memory);
    return { push: (batch) => store.add(batch), drain: () => store.batches, close: () => store.clear() };
  },
});

/** Some columns of a buffer, which stays as it is. */
export const bufferSource = (pipeline: number, columns: readonly number[]): Generated => ({
  kind: "generated",
  *batches(run) {
    for (const batch of run.finished(pipeline).drain()) yield pick(batch, columns);
  },
});
