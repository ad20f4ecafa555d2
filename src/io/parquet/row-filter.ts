import { TopNHeaps } from "../../runtime/breakers/top-n-heap.js";
import type { Batch, Column } from "../../runtime/columns/column.js";
import { gatherColumn } from "../../runtime/columns/gather.js";
import type { Conjunct, ScanHints } from "../../runtime/tables/request.js";

/** After a batch of which most rows passed, this many go by untested. The plan's own filter is then cheaper alone. */
const PAUSE_BATCHES = 7;

/** The rows that are in both ascending lists. */
function common(a: Int32Array, b: Int32Array): Int32Array {
  let count = 0;
  for (let at = 0, other = 0; at < a.length && other < b.length; ) {
    const order = a[at] - b[other];
    a[count] = a[at];
    count += +(order === 0);
    at += +(order <= 0);
    other += +(order >= 0);
  }
  return a.subarray(0, count);
}

/** Finds the rows of a batch that the plan may need, from as few of its columns as it can. */
export class RowFilter {
  #heaps: TopNHeaps | undefined;
  /** The cutoff for `top` that `RowGroupScan.findBound` found ahead of the scan. */
  #seed: number | undefined;
  #pause = 0;
  readonly #savesWork: boolean;

  constructor(private readonly hints: ScanHints) {
    const { uses, filters, top } = hints;
    this.#savesWork = top !== undefined || uses.length > (filters[0]?.columns.length ?? Infinity);
    this.restart();
  }

  /** Forgets the rows so far, but not the bound that they gave. */
  restart(): void {
    const { top } = this.hints;
    this.#seed = this.#heaps?.cutoff();
    this.#heaps = top && new TopNHeaps(top, top.limit);
    this.#heaps?.grow(1);
  }

  /**
   * The cutoffs for `top` as conjuncts: what a row's key must reach to be among the first. A NULL does not pass them,
   * so they are only for columns whose NULLs come last.
   */
  bound(): Conjunct[] {
    const { top } = this.hints;
    const cutoffs = [this.#seed, this.#heaps?.cutoff()].filter((cutoff) => cutoff !== undefined);
    if (!top) return [];
    return cutoffs.map((cutoff) => ({
      column: top.column,
      view: Number,
      test: top.descending ? ">=" : "<=",
      values: [cutoff],
    }));
  }

  /** The rows to keep, or undefined to keep all. `read` decodes a column, and puts it in the batch. */
  async select(batch: Batch, read: (column: number) => Promise<Column>): Promise<Int32Array | undefined> {
    const { filters, top } = this.hints;
    if (!this.#savesWork || this.#pause-- > 0) return undefined;
    let rows: Int32Array | undefined;
    for (const { columns, select } of filters) {
      for (const column of columns) await read(column);
      rows = rows ? common(rows, select(batch)) : select(batch);
      if (rows.length === 0) return rows;
    }
    if (top && this.#heaps) {
      const [key, passed] = [await read(top.column), rows];
      const best = this.#heaps.select(undefined, passed ? gatherColumn(key, passed) : key, true);
      return passed ? best.map((at) => passed[at]) : best;
    }
    if (!rows || 2 * rows.length <= batch.length) return rows;
    this.#pause = PAUSE_BATCHES;
    return undefined;
  }
}
