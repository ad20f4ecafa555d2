// The tables that one query reads, each as a source, and what is known of their columns.

import type { TableCatalog, TableSchema } from "../catalyst/analyzer/analysis.js";
import { MissingColumn } from "../catalyst/analyzer/scope.js";
import { suggestion } from "../catalyst/analyzer/suggest.js";
import type { TableUse } from "../catalyst/parser/table-uses.js";
import { parseSchema } from "../catalyst/parser/types.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { MemorySource } from "../runtime/sources/memory-source.js";
import { closeIterators, sourceOf } from "../runtime/sources/open.js";
import type { Source, Wanted } from "../runtime/sources/source.js";
import { requireOwnIterators, Sources } from "../runtime/sources/source.js";
import { pathKey } from "../runtime/tables/hidden.js";
import type { ScanWatch } from "../runtime/tables/request.js";
import type { AsyncTable, Table } from "../runtime/tables/table.js";
import { entryNamed, isAsyncTable } from "../runtime/tables/table.js";
import type { Field } from "../runtime/types.js";
import { VOID } from "../runtime/types.js";
import type { Finding } from "../runtime/warnings.js";

export interface Catalogued {
  readonly tables?: Readonly<Record<string, AsyncTable>> | undefined;
  readonly schemas?: Readonly<Record<string, string>> | undefined;
}

interface Entry {
  readonly use: TableUse;
  readonly table: AsyncTable | undefined;
  readonly declared: readonly Field[] | undefined;
  /** Whether the table itself is looked at. Under a schema it is not, until the query names a column beyond that. */
  isRead: boolean;
}

function entryOf(use: TableUse, { tables, schemas }: Catalogued): Entry {
  const { name, isPath, span } = use.table;
  const table = entryNamed(tables, name);
  const schema = entryNamed(schemas, name);
  if (schema !== undefined) return { use, table, declared: parseSchema(schema), isRead: false };
  if (table !== undefined) return { use, table, declared: undefined, isRead: true };
  const remedy = isPath
    ? " Only the command opens a file by name. Pass readFile(path) as a table."
    : suggestion(name, Object.keys({ ...tables, ...schemas })) || " Pass it in the option tables or schemas.";
  throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `There is no table ${quoted(name)}.${remedy}`, { span });
}

/** Under a schema `*` takes only the declared columns, so only those that the query names are looked for. */
const wantedOf = ({ use, declared }: Entry): Wanted =>
  declared ? { ...use, names: use.paths.map((path) => path[0]) } : use;

/** Sizes count only by their magnitude, so that a table which grows a little keeps its plan. */
const magnitude = (rows: number | undefined): number | undefined =>
  rows === undefined ? undefined : 2 ** Math.round(Math.log2(Math.max(rows, 1)));

/** An empty array has no row to name its columns. Beside other tables it gets those names that no other has. */
const namedOnly = ({ paths }: TableUse): Field[] =>
  [...new Map(paths.map((path) => path[path.length - 1]).map((name) => [name.toLowerCase(), name])).values()].map(
    (name) => ({ name, path: [name], type: VOID, nullable: true }),
  );

/** A schema's columns, and then the table's others as hidden ones: a query can name them, but `*` leaves them out. */
function schemaOf({ use, declared }: Entry, found: readonly Field[]): TableSchema {
  const { name } = use.table;
  if (!declared) return { name, fields: found };
  const keyOf = ({ name, path = [name] }: Field): string => pathKey(path);
  const taken = new Set(declared.map(keyOf));
  const others = found.filter((field) => !taken.has(keyOf(field)));
  return { name, fields: [...declared, ...others.map((field) => ({ ...field, path: field.path ?? [field.name] }))] };
}

class Catalogue<Kind extends Source> {
  readonly sources = new Sources<Kind>();
  protected readonly entries: readonly Entry[];

  constructor(uses: readonly TableUse[], given: Catalogued, open: (table: AsyncTable) => Kind) {
    this.entries = uses.map((use) => entryOf(use, given));
    requireOwnIterators(this.entries.map(({ use, table }) => [use.table.name, table]));
    for (const { use, table } of this.entries) if (table !== undefined) this.sources.set(use.table.name, open(table));
  }

  protected sourceOf({ use }: Entry): Kind {
    return this.sources.get(use.table.name);
  }

  protected describe(
    entry: Entry,
    found: readonly Field[],
    rows: number | undefined,
    isRepeatable: boolean,
  ): TableSchema {
    const isBlank =
      this.entries.length > 1 && !entry.declared && Array.isArray(entry.table) && entry.table.length === 0;
    return { ...schemaOf(entry, isBlank ? namedOnly(entry.use) : found), rows: magnitude(rows), isRepeatable };
  }

  /** Has the tables that `canRead` picks looked at in spite of their schemas. False if there is none left. */
  protected readBeyondSchemas(canRead: (table: AsyncTable) => boolean): boolean {
    const unread = this.entries.filter(({ table, isRead }) => !isRead && table !== undefined && canRead(table));
    for (const entry of unread) entry.isRead = true;
    return unread.length > 0;
  }
}

/** For tables in memory. */
export class MemoryCatalogue extends Catalogue<MemorySource> {
  constructor(uses: readonly TableUse[], given: Catalogued) {
    super(uses, given, (table) => new MemorySource(table as Table));
  }

  /** What `make` gives for the tables' columns. If it fails, the iterators that were looked at are closed. */
  plan<Made>(make: (tables: TableCatalog) => Made): Made {
    for (;;) {
      try {
        return make(this.entries.map((entry) => this.#look(entry)));
      } catch (error) {
        if (error instanceof MissingColumn && this.readBeyondSchemas((table) => !isAsyncTable(table))) continue;
        for (const source of this.sources.all()) source.abandon();
        throw error;
      }
    }
  }

  #look(entry: Entry): TableSchema {
    if (entry.table === undefined || (isAsyncTable(entry.table) && !entry.isRead)) return schemaOf(entry, []);
    const source = this.sourceOf(entry);
    return this.describe(
      entry,
      entry.isRead ? source.fields(wantedOf(entry)) : [],
      source.rows(),
      source.isRepeatable(),
    );
  }
}

/** For any tables. */
export class AsyncCatalogue extends Catalogue<Source> {
  constructor(uses: readonly TableUse[], given: Catalogued) {
    super(uses, given, (table) => sourceOf(table, "mayWiden"));
  }

  /** As for tables in memory. A column that is missing is also searched for beyond a file's first rows. */
  async plan<Made>(make: (tables: TableCatalog) => Made, watch: ScanWatch): Promise<Made> {
    try {
      for (;;) {
        const tables: TableSchema[] = [];
        for (const entry of this.entries) tables.push(await this.#look(entry));
        try {
          return make(tables);
        } catch (error) {
          if (!(error instanceof MissingColumn)) throw error;
          if (!this.readBeyondSchemas(() => true)) await this.#findColumns(error, watch);
        }
      }
    } catch (error) {
      await closeIterators(this.sources);
      throw error;
    }
  }

  async #look(entry: Entry): Promise<TableSchema> {
    if (entry.table === undefined) return schemaOf(entry, []);
    const source = this.sourceOf(entry);
    const found = entry.isRead ? await source.fields(wantedOf(entry)) : [];
    return this.describe(entry, found, await source.rows?.(), await source.isRepeatable());
  }

  /** Returns if some table turns out to have more columns, and otherwise throws the error. */
  async #findColumns(missing: MissingColumn, { signal, onProgress }: ScanWatch): Promise<void> {
    const findings: Finding[] = [];
    for (const entry of this.entries.filter(({ isRead }) => isRead))
      if (await this.sourceOf(entry).searchForColumns?.(entry.use, { signal, onProgress, findings })) return;
    const cause = findings.find(({ code }) => code === "RECORDS_UNDER_KEY");
    if (!cause) throw missing;
    throw new SinterError(missing.code, `${missing.reason} ${cause.reason}`, { file: cause.file, cause: missing });
  }
}
