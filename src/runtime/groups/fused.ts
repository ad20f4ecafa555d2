import type { Buffers } from "../aggregates/buffers.js";
import type { Column } from "../columns/column.js";
import { BLOCK_ROWS, CHUNK_ROWS, type FusedFunctions, type Kernel } from "../kernels.js";
import { type Bench, benches, TABLE_NUMBERS } from "./benches.js";
import { IndexedTable } from "./indexed-table.js";
import type { KeyTable } from "./key-table.js";

/** The one loop that filters, finds groups and updates, during a run. */
export interface FusedLoop {
  /**
   * Takes the rows from `first` on for as long as it can. Returns the first that it leaves to the passes, which are the
   * general path of `KeyedGroups`.
   */
  take(columns: readonly Column[], first: number, length: number): number;
  /** Says that the table will not be read again. */
  close(): void;
}

/** `benchIndex` is the bench that the kernel was generated for. `forTable` may have a better one for some tables. */
export const fusedLoop =
  (kernel: Kernel<FusedFunctions>, benchIndex: number, forTable = (_: IndexedTable) => kernel) =>
  (keys: KeyTable): FusedLoop => {
    const { scratch, thresholds } = keys.execution;
    /** The bench, and the buffers that last moved there. */
    let bench: Bench | undefined;
    let admitted: Buffers | undefined;
    /** About how many rows have taken the passes since that move. */
    let slowRows = 0;
    let calls = 0;

    function close(): void {
      if (admitted?.numbers === bench?.numbers) bench?.evict(false);
      admitted = undefined;
    }

    /**
     * Moves the table to the bench if that pays, and says whether it is there. The rows so far must outweigh the move,
     * so that two aggregations cannot trade the bench back and forth.
     */
    function isOnBench({ buffers, ranges }: IndexedTable): boolean {
      const { numbers } = buffers;
      if (numbers === bench?.numbers) return true;
      if (numbers.length > TABLE_NUMBERS || slowRows < Math.max(thresholds.warmUpRows, numbers.length >> 3))
        return false;
      bench = scratch.part(benches).at(benchIndex);
      bench.admit(buffers);
      bench.ranges.set(ranges.flat());
      admitted = buffers;
      slowRows = 0;
      return true;
    }

    function run(table: IndexedTable, given: readonly Column[], first: number, length: number): number {
      const { columns, functions } = forTable(table)(given);
      const { update } = functions;
      const { opened } = bench as Bench;
      let row = first;
      for (let end = first; update && row === end && row < length; ) {
        // Calls are short until V8 has had time to optimise, for the reason that `BLOCK_ROWS` gives.
        end = Math.min(row + (calls++ < 2048 ? BLOCK_ROWS / 4 : CHUNK_ROWS), length);
        opened[0] = 0;
        // `call` keeps V8 from inlining a kernel here, where its loop would lose its constants.
        row = update.call(null, columns, row, end, keys.interners);
        for (let at = 1; at <= opened[0]; at++) table.open(opened[at]);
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
