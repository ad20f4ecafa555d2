import { copyKeyColumn } from "../keys/key-columns.js";
import { reviewTable } from "./choice.js";
import { hashedLoops } from "./hashed-loops.js";
import type { IndexedTable } from "./indexed-table.js";

/** Whether the groups have left the near caches. Each may have a line of its own. */
const outgrowsCache = ({ bytes, count, buffers, execution }: IndexedTable): boolean =>
  Math.min(bytes, count * (64 + 8 * buffers.layout.width)) > execution.thresholds.cachedBytes;

/** Reads the rows of the block's first `count` groups, so that their cache misses overlap. */
function readAhead(table: IndexedTable, count: number): void {
  const { numbers, layout } = table.buffers;
  if (outgrowsCache(table))
    table.execution.scratch.part(hashedLoops).touchRows(new Int32Array(numbers.buffer), count, 2 * layout.width);
}

/** What only saves time, and so is left out of standalone modules. */
export const SHORTCUTS = { copyKeyColumn, outgrowsCache, readAhead, reviewTable };
