// Finding the table that a query reads, and its columns.
import { suggestion } from "../catalyst/analyzer/suggest.js";
import type { TableUse } from "../catalyst/parser/inspect.js";
import { parseSchema } from "../catalyst/parser/types.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { indexOfName } from "../runtime/tables/cells.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import { fieldsOf, isAsyncTable, isSequence } from "../runtime/tables/table.js";
import type { Field } from "../runtime/types.js";

export interface Catalogued {
  readonly tables?: Readonly<Record<string, unknown>> | undefined;
  readonly schemas?: Readonly<Record<string, string>> | undefined;
}

export interface Described {
  readonly fields: readonly Field[];
  /** To be read in place of the given table, of which a batch may have been taken. */
  readonly table: unknown;
}

/** How many batches are searched for the type of a column that starts with NULLs. */
const MAX_PEEKED_BATCHES = 16;

function entry<Entry>(entries: Readonly<Record<string, Entry>> | undefined, name: string): Entry | undefined {
  const names = Object.keys(entries ?? {});
  const at = indexOfName(names, name);
  return at < 0 ? undefined : entries?.[names[at]];
}

/** The table as given, with its columns if a schema declares them. */
function lookUp(
  { table: reference }: TableUse,
  { tables, schemas }: Catalogued,
): { table: unknown; declared: Field[] | undefined } {
  const { name, isPath, span } = reference;
  const [table, schema] = [entry(tables, name), entry(schemas, name)];
  if (table !== undefined || schema !== undefined)
    return { table, declared: schema === undefined ? undefined : parseSchema(schema) };
  const known = Object.keys({ ...tables, ...schemas });
  const remedy = isPath
    ? " Only the command opens a file by name. Pass readFile(path) as a table."
    : suggestion(name, known) || " Pass it in the option tables or schemas.";
  throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `There is no table ${quoted(name)}.${remedy}`, { span });
}

/** Gathers columns from the first batches of a sequence, and keeps those batches. */
class Peek {
  readonly batches: unknown[] = [];
  readonly #found = new Map<string, Field>();

  constructor(private readonly names: readonly string[] | undefined) {}

  /** Whether another batch is needed: while no column, or the type of a wanted one, is known. */
  add(batch: unknown): boolean {
    this.batches.push(batch);
    const isEmpty = Array.isArray(batch) && batch.length === 0;
    for (const field of isEmpty ? [] : fieldsOf(batch, this.names)) {
      if ((this.#found.get(field.name)?.type.kind ?? "void") === "void") this.#found.set(field.name, field);
    }
    const isUnknown = ({ name, type }: Field): boolean =>
      type.kind === "void" && (!this.names || indexOfName(this.names, name) >= 0);
    return (
      this.#found.size === 0 || (this.batches.length < MAX_PEEKED_BATCHES && [...this.#found.values()].some(isUnknown))
    );
  }

  fields(): readonly Field[] {
    return this.#found.size > 0 ? [...this.#found.values()] : fieldsOf([], this.names);
  }
}

export function describeSync(table: unknown, names: readonly string[] | undefined): Described {
  if (!isSequence(table)) return { table, fields: fieldsOf(table, names) };
  const peek = new Peek(names);
  const iterator = table[Symbol.iterator]();
  for (let next = iterator.next(); !next.done && peek.add(next.value); ) next = iterator.next();
  function* replay(): Generator<unknown> {
    yield* peek.batches.splice(0);
    yield* { [Symbol.iterator]: () => iterator };
  }
  return { table: Array.isArray(table) ? table : replay(), fields: peek.fields() };
}

export function describeTable(use: TableUse, catalogued: Catalogued): Described {
  const { table, declared } = lookUp(use, catalogued);
  return declared ? { table, fields: declared } : describeSync(table, use.names);
}

export async function describeTableAsync(use: TableUse, catalogued: Catalogued): Promise<Described> {
  const { table, declared } = lookUp(use, catalogued);
  if (declared) return { table, fields: declared };
  if (table instanceof StreamingTable) {
    const watching = use.names ? undefined : await table.watchingForColumns();
    return { table: watching ?? table, fields: await table.fields() };
  }
  if (!isAsyncTable(table)) return describeSync(table, use.names);
  const peek = new Peek(use.names);
  const iterator = (table as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  for (let next = await iterator.next(); !next.done && peek.add(next.value); ) next = await iterator.next();
  async function* replay(): AsyncGenerator<unknown> {
    yield* peek.batches.splice(0);
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { table: replay(), fields: peek.fields() };
}
