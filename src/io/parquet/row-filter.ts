import { TopNHeaps } from "../../runtime/breakers/top-n-heap.js";
import type { Batch, Column } from "../../runtime/columns/column.js";
import { gatherColumn, gatherInts } from "../../runtime/columns/gather.js";
import { Backoff, MOST_KEPT } from "../../runtime/steps/backoff.js";
import type { Conjunct, PushedFilter, ScanHints } from "../../runtime/tables/request.js";

interface Sieve extends PushedFilter {
  readonly backoff: Backoff;
  /** The share of the rows that it last kept. */
  kept: number;
}

/** Those of `rows` that the filter keeps. It reads only them. */
function narrowed(rows: Int32Array, { columns, select }: PushedFilter, batch: Batch): Int32Array {
  const own = new Array<Column>(batch.columns.length);
  for (const at of columns) own[at] = gatherColumn(batch.columns[at], rows);
  return gatherInts(rows, select({ length: rows.length, columns: own }));
}

/** Finds the rows of a batch that the plan may need, from as few of its columns as it can. */
export class RowFilter {
  #heaps: TopNHeaps | undefined;
  /** The cutoff for `top` that `RowGroupScan.findBound` found ahead of the scan. */
  #seed: number | undefined;
  /** The one that keeps the fewest rows comes first. */
  readonly #sieves: Sieve[];

  constructor(private readonly hints: ScanHints) {
    const { uses, filters, top } = hints;
    const savesWork = top !== undefined || uses.length > (filters[0]?.columns.length ?? Infinity);
    this.#sieves = savesWork ? filters.map((filter) => ({ ...filter, backoff: new Backoff(), kept: 0 })) : [];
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
    const { top } = this.hints;
    let rows: Int32Array | undefined;
    for (const sieve of this.#sieves) {
      // `top` counts the rows that pass the whole filter.
      if (!top && sieve.backoff.skips()) continue;
      for (const column of sieve.columns) await read(column);
      const kept: Int32Array = rows ? narrowed(rows, sieve, batch) : sieve.select(batch);
      sieve.kept = kept.length / (rows ?? batch).length;
      sieve.backoff.note(sieve.kept <= MOST_KEPT);
      if (top || rows || sieve.kept <= MOST_KEPT) rows = kept;
      if (kept.length === 0) break;
    }
    this.#sieves.sort((a, b) => a.kept - b.kept);
    if (rows?.length === 0) return rows;
    if (top && this.#heaps) {
      const [key, passed] = [await read(top.column), rows];
      const best = this.#heaps.select(undefined, passed ? gatherColumn(key, passed) : key, true);
      return passed ? best.map((at) => passed[at]) : best;
    }
    return rows;
  }
}
