// Whatever the caller gives as a table becomes a source, once for each query.

import type { Batch } from "../columns/column.js";
import { quoted, SinterError } from "../errors.js";
import type { Pipeline, Scan } from "../execution/program.js";
import { scansOf } from "../execution/program.js";
import type { Run } from "../execution/run.js";
import type { ScanWatch } from "../tables/request.js";
import { entryNamed } from "../tables/table.js";
import type { Field } from "../types.js";

/** The names that a query may read of a table. */
export interface Wanted {
  /** Undefined if it may read every column. */
  readonly names: readonly string[] | undefined;
  /** Those that might be hidden columns, such as nested fields. */
  readonly paths: readonly (readonly string[])[];
}

export interface Source {
  /** Its columns. Those that are not wanted may be left out. No row is lost by looking. */
  fields(wanted: Wanted): readonly Field[] | Promise<readonly Field[]>;
  scan(scan: Scan, watch: ScanWatch, run: Run): Iterable<Batch> | AsyncIterable<Batch>;
  /** About how many rows it has, if that can be told cheaply. To be asked after `fields`. */
  rows?(): number | undefined | Promise<number | undefined>;
  /** The `total` that a scan will report as its progress, if that is known beforehand. */
  storedBytes?(): Promise<number | undefined>;
  /** Two to `count` parts in the order of their rows, or undefined if one thread must read it. */
  split?(scan: Scan, count: number): Promise<readonly SourcePart[] | undefined>;
  /** Whether a new scan would begin at the first row, as things stand. */
  canRestart(): boolean;
  /** Whether that will always be so. */
  isRepeatable(): boolean | Promise<boolean>;
  /** Whether a scan of these fields may yet find that the first rows misled. */
  mayChange?(fields: readonly Field[]): Promise<boolean>;
  /** Takes in what a failed scan found out. True if that makes a new start worthwhile. */
  revise?(): Promise<boolean>;
  /** Looks beyond the first rows for more columns. True if it found some. */
  searchForColumns?(wanted: Wanted, watch: ScanWatch): Promise<boolean>;
  /** Says that the rest of it will not be read. */
  abandon(): unknown;
}

/** A share of a source for one thread, which can be sent to it. */
export type SourcePart = { readonly size: number } & (
  | { readonly kind: "batches"; readonly batches: readonly Batch[] }
  | { readonly kind: "files"; readonly files: object }
);

/** The sources of one query, by their tables' names in any letter case. */
export class Sources<Kind extends Source = Source> {
  readonly #byName = new Map<string, Kind>();

  static of<Kind extends Source>(name: string, source: Kind): Sources<Kind> {
    const sources = new Sources<Kind>();
    sources.set(name, source);
    return sources;
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  get(name: string): Kind {
    const source = this.#byName.get(name);
    if (source) return source;
    throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `The table ${quoted(name)} is not among the tables.`);
  }

  set(name: string, source: Kind): void {
    this.#byName.set(name, source);
  }

  all(): Kind[] {
    return [...this.#byName.values()];
  }

  canRestart(): boolean {
    return this.all().every((source) => source.canRestart());
  }

  async areRepeatable(): Promise<boolean> {
    return !(await Promise.all(this.all().map((source) => source.isRepeatable()))).includes(false);
  }

  async abandon(): Promise<void> {
    await Promise.all(this.all().map((source) => source.abandon()));
  }
}

/**
 * The one loop that starts a query again. A file's columns come from its first rows, and a scan that proves them wrong
 * fails. Each retry knows more than the last, so they come to an end.
 */
export async function withRetries<Outcome>(sources: Sources, attempt: () => Promise<Outcome>): Promise<Outcome> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const revised = await Promise.all(sources.all().map((source) => source.revise?.()));
      if (!revised.includes(true) || !sources.canRestart()) throw error;
    }
  }
}

/** Two sources would each take some of one iterator's batches, and neither would know. */
export function requireOwnIterators(tables: readonly (readonly [name: string, table: unknown])[]): void {
  for (const [name, table] of tables) {
    if (typeof (table as Partial<Iterator<unknown>> | undefined)?.next !== "function") continue;
    const [first] = tables.find(([, other]) => other === table) ?? [name];
    if (first === name) continue;
    const reason = `${quoted(first)} and ${quoted(name)} are one iterator, which can be read only once. Pass it as one table, and name that twice in the query.`;
    throw new SinterError("INPUT_ALREADY_READ", reason);
  }
}

/** A source for each table that the pipelines scan. */
export function sourcesFor<Input, Made extends Source>(
  pipelines: readonly Pipeline[],
  tables: Readonly<Record<string, Input>> | undefined,
  make: (table: Input) => Made,
): Sources<Made> {
  const sources = new Sources<Made>();
  const named = scansOf(pipelines).map(({ table: name }) => [name, entryNamed(tables, name)] as const);
  requireOwnIterators(named);
  for (const [name, table] of named) {
    if (table === undefined)
      throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `The table ${quoted(name)} is not among the tables.`);
    if (!sources.has(name)) sources.set(name, make(table));
  }
  return sources;
}
