import { sliceBatch } from "../columns/column.js";
import type { Step } from "./step.js";

export const limitStep =
  ({ offset, limit }: { readonly offset: number; readonly limit: number }): Step =>
  (next, execution) => {
    let seen = 0;
    return {
      push(batch) {
        const start = Math.max(offset - seen, 0);
        const end = Math.min(offset + limit - seen, batch.length);
        seen += batch.length;
        if (seen >= offset + limit) execution.isSatisfied = true;
        if (start < end) next.push(sliceBatch(batch, start, end));
      },
      finish: () => next.finish(),
    };
  };
