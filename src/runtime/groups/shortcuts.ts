import type { CopyingFunctions, Kernel } from "../kernels.js";
import { BYTES_KEY } from "../keys/forms.js";
import { copyKeyColumn } from "../keys/key-columns.js";
import { rankTexts } from "../sort/text.js";
import { readChunkAsBytes } from "../tables/arrow-text.js";
import { looksSparse, reviewTable } from "./choice.js";
import { onCopies } from "./copies.js";
import { fusedLoop } from "./fused.js";
import { guessGroups, hashedLoops } from "./hashed-loops.js";
import type { IndexedTable } from "./indexed-table.js";
import type { KeyTable } from "./key-table.js";
import type { KeyedSpec } from "./keyed.js";

/** Whether the groups have outgrown the CPU's nearer caches. Each may take a 64-byte cache line of its own. */
const outgrowsCache = ({ bytes, count, buffers, execution }: IndexedTable): boolean =>
  Math.min(bytes, count * (64 + 8 * buffers.layout.width)) > execution.thresholds.cachedBytes;

/** Reads the rows of the block's first `count` groups, so that their cache misses overlap. */
function readAhead(table: IndexedTable, count: number): void {
  const { numbers, layout } = table.buffers;
  if (outgrowsCache(table))
    table.execution.scratch.part(hashedLoops).touchRows(new Int32Array(numbers.buffer), count, 2 * layout.width);
}

/** Finds a block whose keys are all equal, as in sorted input, with one search. False if this is no such block. */
function findRun(table: KeyTable, count: number): boolean {
  const { keys, groups } = table.execution.scratch;
  const { width, blockRows } = table.layout;
  if (count < 2) return false;
  for (let first = 0; first < width * blockRows; first += blockRows) {
    if (keys[first + count - 1] !== keys[first]) return false;
    let bits = 0;
    for (let at = first; at < first + count; at++) bits |= keys[at] ^ keys[first];
    if (bits !== 0) return false;
  }
  table.find(1);
  groups.fill(groups[0], 0, count);
  return true;
}

/** The fused loop on copies of its columns. It reads ahead once the table has left the cache. */
function fusedOnCopies(kernel: Kernel<CopyingFunctions>, bench: number): KeyedSpec["fused"] {
  const [forSmall, forLarge] = [onCopies(kernel, false), onCopies(kernel, true)];
  return fusedLoop(forSmall, bench, (table) => (outgrowsCache(table) ? forLarge : forSmall));
}

/** The parts of the runtime that only save time or memory. Standalone modules and `sql` in a bundle go without. */
export const SHORTCUTS = {
  copyKeyColumn,
  findRun,
  fusedOnCopies,
  guessGroups,
  looksSparse,
  rankTexts,
  readAhead,
  readChunkAsBytes,
  reviewTable,
  textKey: BYTES_KEY,
};

export type Shortcuts = typeof SHORTCUTS;
