// Finding the columns of a sequence of batches, without losing any batch.
import { indexOfName } from "../runtime/tables/cells.js";
import { isSequence, partsOfTable, replays } from "../runtime/tables/table.js";
import { type Field, isObject, typeName } from "../runtime/types.js";
import { fieldsOf, type Wanted } from "./fields.js";

export interface Described {
  readonly fields: readonly Field[];
  /** To be read in place of the given table, of which a batch may have been taken. */
  readonly table: unknown;
  /** Ends the iterator that batches were taken from, if they will not be read. */
  readonly close?: () => unknown;
}

/** How many batches are searched for the type of a column that starts with NULLs. */
const MAX_PEEKED_BATCHES = 16;
const COPIED_LEVELS = 8;

/**
 * A deep copy of a batch, since a generator may fill the same one again and again. Instances of classes, such as
 * Arrow's tables, are kept as they are.
 */
export function copied(value: unknown, levels = COPIED_LEVELS): unknown {
  if (!isObject(value) || levels === 0) return value;
  if (Array.isArray(value)) return value.map((item) => copied(item, levels - 1));
  if (ArrayBuffer.isView(value) && "length" in value) return Reflect.apply(Uint8Array.prototype.slice, value, []);
  if (value.constructor === Date) return new Date(value as Date);
  if (value.constructor && value.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, copied(member, levels - 1)]));
}

const isUnknown = (field: Field | undefined): boolean => !field || typeName(field.type).includes("void");

/** Gathers columns from the first batches of a sequence, and keeps those batches. */
class Peek {
  readonly batches: unknown[] = [];
  readonly #found = new Map<string, Field>();

  constructor(private readonly wanted: Wanted) {}

  /** Returns whether another batch is needed: no column is known yet, or a wanted one has had only NULLs. */
  add(batch: unknown): boolean {
    const { names } = this.wanted;
    const isEmpty = Array.isArray(batch) && batch.length === 0;
    const counts = new Map<string, number>();
    for (const field of isEmpty ? [] : fieldsOf(batch, this.wanted)) {
      const key = `${counts.set(field.name, (counts.get(field.name) ?? 0) + 1).get(field.name)} ${field.name}`;
      const known = this.#found.get(key);
      if (!known || (isUnknown(known) && field.type.kind !== "void")) this.#found.set(key, field);
    }
    const isAwaited = (field: Field): boolean =>
      isUnknown(field) && (!names || field.path !== undefined || indexOfName(names, field.name) >= 0);
    const needsMore =
      this.#found.size === 0 ||
      (this.batches.length + 1 < MAX_PEEKED_BATCHES && [...this.#found.values()].some(isAwaited));
    this.batches.push(needsMore ? copied(batch) : batch);
    return needsMore;
  }

  fields(): readonly Field[] {
    return this.#found.size > 0 ? [...this.#found.values()] : fieldsOf([], this.wanted);
  }
}

export function describeSync(table: unknown, wanted: Wanted): Described {
  if (!isSequence(table)) return { table, fields: fieldsOf(table, wanted) };
  const peek = new Peek(wanted);
  const iterator = partsOfTable(table)[Symbol.iterator]();
  const close = (): unknown => iterator.return?.();
  try {
    for (let next = iterator.next(); !next.done && peek.add(next.value); ) next = iterator.next();
  } catch (error) {
    close();
    throw error;
  }
  function* replay(): Generator<unknown> {
    try {
      yield* peek.batches.splice(0);
      for (let next = iterator.next(); !next.done; next = iterator.next()) yield next.value;
    } finally {
      close();
    }
  }
  if (Array.isArray(table)) return { table, fields: peek.fields() };
  const rest = replay();
  // An iterator that is its own table may be given to `compile`, and then again to the plan's `run`.
  if ("next" in table) replays.set(table, rest);
  return { table: rest, fields: peek.fields(), close: () => [rest.return(undefined), close()] };
}

export async function describeAsync(table: AsyncIterable<unknown>, wanted: Wanted): Promise<Described> {
  const peek = new Peek(wanted);
  const iterator = table[Symbol.asyncIterator]();
  const close = (): unknown => iterator.return?.();
  try {
    for (let next = await iterator.next(); !next.done && peek.add(next.value); ) next = await iterator.next();
  } catch (error) {
    await close();
    throw error;
  }
  async function* replay(): AsyncGenerator<unknown> {
    try {
      yield* peek.batches.splice(0);
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
    } finally {
      await close();
    }
  }
  return { table: replay(), fields: peek.fields(), close };
}
