import type { Batch, Column } from "../../runtime/columns/column.js";
import { BATCH_ROWS } from "../../runtime/columns/column.js";
import { gather } from "../../runtime/columns/gather.js";
import type { Conjunct, ScanHints } from "../../runtime/tables/request.js";
import { ColumnReader, type OpenFile } from "./column-reader.js";
import type { RowGroup } from "./footer.js";
import { ListReader } from "./list-reader.js";
import { RowFilter } from "./row-filter.js";
import type { SchemaNode } from "./schema.js";
import { type Bounds, mayMatch } from "./statistics.js";

type Reader = ColumnReader | ListReader;

const testedColumns = (conjuncts: readonly Conjunct[]): number[] =>
  conjuncts.flatMap((part) => ("alternatives" in part ? part.alternatives.flatMap(testedColumns) : part.column));

/**
 * Reads a file's row groups. It skips groups and pages by their statistics, and decodes other columns only once the
 * filter's have let a row pass.
 */
export class RowGroupScan {
  readonly #readers: readonly Reader[];
  readonly #tested: readonly Reader[];
  readonly #filter: RowFilter;

  constructor(
    file: OpenFile,
    nodes: readonly SchemaNode[],
    private readonly hints: ScanHints,
    /** Is awaited wherever rows go by without a batch. It may throw to stop the scan. */
    private readonly giveTurn: () => Promise<void>,
  ) {
    const tested = new Set([...testedColumns(hints.conjuncts), hints.top?.column]);
    this.#readers = nodes.map((node, at) =>
      node.list ? new ListReader(file, node) : new ColumnReader(file, node, hints.uses[at], tested.has(at)),
    );
    this.#tested = this.#readers.filter((_, at) => tested.has(at));
    this.#filter = new RowFilter(hints);
  }

  isNeeded(group: RowGroup): boolean {
    return group.rows > 0 && this.#mayMatch((reader) => reader.boundsIn(group));
  }

  /**
   * Reads the most promising group once before the scan, only to find a cutoff for `top`. If the best rows lie late in
   * the file, as the newest do in a log, a scan in the file's order would find it too late.
   */
  async findBound(groups: readonly RowGroup[]): Promise<void> {
    const { top } = this.hints;
    if (!top || groups.length < 3) return;
    const needed = groups.filter((group) => this.isNeeded(group));
    const scores = needed.map((group) => {
      const { low, high } = this.#readers[top.column].boundsIn(group);
      const [least, most] = [Number(low ?? -Infinity), Number(high ?? Infinity)];
      return top.descending ? { best: -most, worst: -least } : { best: least, worst: most };
    });
    const at = scores.reduce((chosen, { best }, other) => (best < scores[chosen].best ? other : chosen), 0);
    // Reading a group twice pays only if at least two earlier ones can then be skipped.
    if (scores.slice(0, at).filter(({ best }) => best >= scores[at].worst).length < 2) return;
    for await (const _ of this.batches(needed[at], false));
    this.#filter.restart();
  }

  /** A batch ends wherever a page of one of its columns does, so that no value is copied. */
  async *batches(group: RowGroup, wantsRows = true): AsyncGenerator<Batch> {
    const readers = this.#readers;
    for (const reader of readers) await reader.open(group);
    for (let start = 0, end = 0; start < group.rows; start = end) {
      for (const reader of this.#tested) await reader.seek(start);
      if (!this.#mayMatch((reader) => reader.bounds)) {
        end = this.#tested.reduce((least, reader) => Math.min(least, reader.end), group.rows);
        await this.giveTurn();
        continue;
      }
      for (const reader of readers) await reader.seek(start);
      end = readers.reduce((least, reader) => Math.min(least, reader.end), Math.min(start + BATCH_ROWS, group.rows));
      const columns = new Array<Column>(readers.length);
      const read = async (at: number): Promise<Column> => {
        columns[at] ??= await readers[at].read(start, end);
        return columns[at];
      };
      const batch = { length: end - start, columns };
      const rows = await this.#filter.select(batch, read);
      if (rows?.length === 0 || !wantsRows) {
        await this.giveTurn();
        continue;
      }
      for (const at of readers.keys()) await read(at);
      yield rows && rows.length < batch.length ? gather(batch, rows) : batch;
    }
  }

  #mayMatch(boundsOf: (reader: Reader) => Bounds): boolean {
    const { conjuncts, top } = this.hints;
    // No count of NULLs can be trusted to be 0, so where they come first, any page may hold a row that is needed.
    const takesBound = top && !(top.nullsFirst && this.#readers[top.column].node.isOptional);
    return mayMatch([...conjuncts, ...(takesBound ? this.#filter.bound() : [])], (at) => boundsOf(this.#readers[at]));
  }
}
