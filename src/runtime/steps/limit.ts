import { sliceBatch } from "../columns/column.js";
import type { Step } from "./step.js";

export const limitStep = ({ offset, limit }: { readonly offset: number; readonly limit: number }): Step => ({
  kind: "limit",
  spansBatches: true,
  open() {
    let seen = 0;
    return {
      push(batch) {
        const start = Math.max(offset - seen, 0);
        const end = Math.min(offset + limit - seen, batch.length);
        seen += batch.length;
        return start < end ? [sliceBatch(batch, start, end)] : [];
      },
      get isDone() {
        return seen >= offset + limit;
      },
    };
  },
});
