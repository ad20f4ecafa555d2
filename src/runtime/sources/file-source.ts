import { checkSignal } from "../cancel.js";
import type { Batch } from "../columns/column.js";
import type { Scan } from "../execution/program.js";
import type { Run } from "../execution/run.js";
import { indexOfName } from "../tables/cells.js";
import type { ScanWatch } from "../tables/request.js";
import { revisedTable, StreamingTable } from "../tables/streaming.js";
import type { Field } from "../types.js";
import { sameType } from "../types.js";
import type { Source, SourcePart, Wanted } from "./source.js";

/** Whether each of a plan's fields has the same type in both tables. */
async function keepsTypes(fields: readonly Field[], table: StreamingTable, revised: StreamingTable): Promise<boolean> {
  const [before, after] = await Promise.all([table.fields(), revised.fields()]);
  const names = fields.map(({ name }) => name);
  return before.every(
    ({ name, type }) =>
      indexOfName(names, name) < 0 || after.some((field) => field.name === name && sameType(field.type, type)),
  );
}

/** Files, or a stream of their bytes. It holds the table as the scans so far have revised it. */
export class FileSource implements Source {
  /** What the last scan proposed when it failed, and the fields that it read. */
  #proposal: { readonly table: StreamingTable; readonly fields: readonly Field[] } | undefined;

  constructor(
    public table: StreamingTable,
    private readonly mustKeepTypes: boolean,
  ) {}

  async fields({ names }: Wanted): Promise<readonly Field[]> {
    // A star must come to include the columns that the first rows lack.
    if (!names) this.table = (await this.table.watchingForColumns()) ?? this.table;
    return this.table.fields();
  }

  async *scan({ fields, hints }: Pick<Scan, "fields" | "hints">, watch: ScanWatch, run?: Run): AsyncGenerator<Batch> {
    const { table } = this;
    const request = { ...watch, fields, hints: run && hints?.(run) };
    try {
      const batches = isOwnTable(table) ? table.scan(request) : (table as StreamingTable).scanPortably(request);
      for await (const { length, columns } of batches) yield { length, columns, lent: "untilNext" };
    } catch (error) {
      this.propose(revisedTable(error), fields);
      throw error;
    }
  }

  rows(): Promise<number | undefined> {
    return this.table.estimatedRows();
  }

  async storedBytes(): Promise<number | undefined> {
    return isOwnTable(this.table) ? this.table.storedBytes() : undefined;
  }

  propose(table: StreamingTable | undefined, fields: readonly Field[]): void {
    this.#proposal = table && { table, fields };
  }

  async revise(): Promise<boolean> {
    const proposal = this.#proposal;
    this.#proposal = undefined;
    if (!proposal || (this.mustKeepTypes && !(await keepsTypes(proposal.fields, this.table, proposal.table))))
      return false;
    this.table = proposal.table;
    return true;
  }

  async searchForColumns({ paths }: Wanted, watch: ScanWatch): Promise<boolean> {
    const watching = await this.table.watchingForColumns(paths);
    try {
      for await (const _ of watching?.scan({ ...watch, fields: [] }) ?? []);
    } catch (error) {
      // Any other fault of the file matters less than the column that the query lacks.
      checkSignal(watch.signal);
      this.propose(revisedTable(error), []);
    }
    return this.revise();
  }

  async split({ fields }: Scan, count: number): Promise<SourcePart[] | undefined> {
    const parts = await this.table.split(count, fields);
    return parts?.map((files) => ({ kind: "files", files, size: files.bytes }));
  }

  mayChange(fields: readonly Field[]): Promise<boolean> {
    return this.table.mayChange(fields);
  }

  canRestart(): boolean {
    return this.table.canRestart();
  }

  isRepeatable(): Promise<boolean> {
    return this.table.isRepeatable();
  }

  abandon(): void {
    this.table.abandon();
  }
}

/** False for a table of another copy of sinter, which is what a bundled module is given. */
const isOwnTable = (table: object): boolean => table instanceof StreamingTable;
