import type { Buffers } from "../aggregates/buffers.js";
import type { Column } from "../columns/column.js";
import { BLOCK_ROWS, CHUNK_ROWS, type FusedFunctions, type Kernel } from "../kernels.js";
import { benches, TABLE_NUMBERS } from "./benches.js";
import { IndexedTable } from "./indexed-table.js";
import type { KeyTable } from "./key-table.js";

/** The one loop that filters, finds groups and updates, during a run. */
export interface FusedLoop {
  /** Takes the rows from `first` on for as long as it can, and returns the first that it leaves to the passes. */
  take(columns: readonly Column[], first: number, length: number): number;
  /** Says that the table will not be read again. */
  close(): void;
}

/** `benchIndex` is the bench that the kernel was generated for. */
export const fusedLoop =
  (kernel: Kernel<FusedFunctions>, benchIndex: number) =>
  (keys: KeyTable): FusedLoop => {
    const { scratch, thresholds } = keys.execution;
    const bench = () => scratch.part(benches).at(benchIndex);
    /** The buffers that last moved to the bench, and the bench's array. */
    let [admitted, benchNumbers]: [Buffers?, Float64Array?] = [];
    /** About how many rows have taken the passes since. */
    let slowRows = 0;
    let calls = 0;

    function close(): void {
      if (admitted && admitted.numbers === benchNumbers) bench().evict(false);
      admitted = undefined;
    }

    /** The rows so far must outweigh the move, so that two aggregations cannot trade the bench back and forth. */
    function isOnBench({ buffers }: IndexedTable): boolean {
      const { numbers } = buffers;
      if (numbers === benchNumbers) return true;
      if (numbers.length > TABLE_NUMBERS || slowRows < Math.max(thresholds.warmUpRows, numbers.length >> 3))
        return false;
      bench().admit(buffers);
      [admitted, benchNumbers, slowRows] = [buffers, buffers.numbers, 0];
      return true;
    }

    function run(table: IndexedTable, given: readonly Column[], first: number, length: number): number {
      const { columns, functions } = kernel(given);
      const { load, update } = functions;
      let row = first;
      for (let start = first & ~7, to = first; update && row === to && row < length; start += CHUNK_ROWS) {
        const end = Math.min(start + CHUNK_ROWS, length);
        const readAhead = keys.layout.shortcuts?.outgrowsCache(table) ? functions.readAhead : undefined;
        // Calls are short until V8 has had time to optimise, for the reason that `BLOCK_ROWS` gives.
        const step = calls++ < 64 ? BLOCK_ROWS / 4 : readAhead ? BLOCK_ROWS : CHUNK_ROWS;
        const base = load ? start : 0;
        load?.(columns, start, end, keys.interners);
        while (row === to && row < end) {
          to = Math.min(row + step, end);
          readAhead?.call(null, columns, base, row - base, to - base, table, keys.interners);
          // `call` keeps V8 from inlining a kernel here, where its loop would lose its constants.
          row = base + update.call(null, columns, base, row - base, to - base, table, keys.interners);
        }
      }
      return row;
    }

    return {
      take(columns, first, length) {
        const { table } = keys;
        if (admitted !== table.buffers) close();
        const row = table instanceof IndexedTable && isOnBench(table) ? run(table, columns, first, length) : first;
        slowRows += Math.min(keys.layout.blockRows, length - row);
        return row;
      },
      close,
    };
  };
