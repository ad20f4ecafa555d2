import type { Buffers } from "../aggregates/buffers.js";
import type { Column } from "../columns/column.js";
import type { FusedFunctions, Kernel } from "../kernels.js";
import { BLOCK_ROWS, CHUNK_ROWS } from "../kernels.js";
import { IndexedTable } from "./indexed-table.js";
import type { KeyTable } from "./key-table.js";
import { type PinnedTable, TABLE_NUMBERS } from "./pinned.js";

export interface FusedSpec {
  readonly kernel: Kernel<FusedFunctions>;
  /** Which of the scratch memory's pinned tables the kernel was generated for. */
  readonly pin: number;
}

/** Calls are short for this many, until V8 has had time to optimise, for the reason that `BLOCK_ROWS` gives. */
const SHORT_CALLS = 2048;

/** The one loop that filters, finds groups and updates, during a run. */
export class FusedLoop {
  #pinned: PinnedTable | undefined;
  /** The buffers that this loop last pinned. */
  #buffers: Buffers | undefined;
  /** About how many rows have taken the passes since then. */
  #slowRows = 0;
  #calls = 0;

  constructor(
    private readonly spec: FusedSpec,
    private readonly keys: KeyTable,
  ) {}

  /** Takes the rows from `first` on for as long as it can. Returns the first that it leaves to the passes. */
  take(columns: readonly Column[], first: number, length: number): number {
    const { table, layout } = this.keys;
    if (this.#buffers !== table.buffers) this.close();
    const row = table instanceof IndexedTable && this.#pin(table) ? this.#run(table, columns, first, length) : first;
    this.#slowRows += Math.min(layout.blockRows, length - row);
    return row;
  }

  /** Says that the table will not be read again. */
  close(): void {
    if (this.#buffers?.numbers === this.#pinned?.numbers) this.#pinned?.unpin(false);
    this.#buffers = undefined;
  }

  /**
   * Pins the table if that pays, and says whether it is pinned. The rows so far must outweigh the move, so that two
   * aggregations cannot trade the place back and forth.
   */
  #pin(table: IndexedTable): boolean {
    const { scratch, thresholds } = this.keys.run;
    const { numbers } = table.buffers;
    if (numbers === this.#pinned?.numbers) return true;
    if (numbers.length > TABLE_NUMBERS || this.#slowRows < Math.max(thresholds.warmUpRows, numbers.length >> 3))
      return false;
    this.#pinned = scratch.pinned(this.spec.pin);
    this.#pinned.pin(table);
    this.#buffers = table.buffers;
    this.#slowRows = 0;
    return true;
  }

  #run(table: IndexedTable, given: readonly Column[], start: number, length: number): number {
    const { columns, functions } = this.spec.kernel(given);
    const { load, update } = functions;
    if (!load || !update) return start;
    const readAhead = table.outgrowsCache ? functions.readAhead : undefined;
    const { interners } = this.keys;
    const { opened } = this.#pinned as PinnedTable;
    let row = start;
    for (let end = start; row === end && row < length; ) {
      end = Math.min(row + (this.#calls++ < SHORT_CALLS ? BLOCK_ROWS / 4 : CHUNK_ROWS), length);
      const first = row & ~7;
      load(columns, first, end, interners);
      opened[0] = 0;
      for (let to = row; row === to && row < end; ) {
        to = Math.min(row + (readAhead ? BLOCK_ROWS : CHUNK_ROWS), end);
        // `call` keeps V8 from inlining a kernel here, where its loop would lose its constants.
        readAhead?.call(null, columns, first, row - first, to - first, interners);
        row = first + update.call(null, columns, first, row - first, to - first, interners);
      }
      for (let at = 1; at <= opened[0]; at++) table.open(opened[at]);
    }
    return row;
  }
}
