// Finding the columns of a sequence of batches, without losing any batch.

import { indexOfName } from "../tables/cells.js";
import type { TableBatch } from "../tables/table.js";
import type { Field } from "../types.js";
import { isObject, typeName } from "../types.js";
import { fieldsOf } from "./fields.js";
import type { Wanted } from "./source.js";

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
export class Peek {
  readonly batches: TableBatch[] = [];
  readonly #found = new Map<string, Field>();

  constructor(private readonly wanted: Wanted) {}

  /** Returns whether another batch is needed: no column is known yet, or a wanted one has had only NULLs. */
  add(batch: TableBatch): boolean {
    const { names } = this.wanted;
    const isEmpty = Array.isArray(batch) && batch.length === 0;
    const counts = new Map<string, number>();
    for (const field of isEmpty ? [] : fieldsOf(batch, this.wanted)) {
      const repeat = counts.get(field.name) ?? 0;
      counts.set(field.name, repeat + 1);
      const key = `${repeat} ${field.name}`;
      const known = this.#found.get(key);
      if (!known || (isUnknown(known) && field.type.kind !== "void")) this.#found.set(key, field);
    }
    const isAwaited = (field: Field): boolean =>
      isUnknown(field) && (!names || field.path !== undefined || indexOfName(names, field.name) >= 0);
    const needsMore =
      this.#found.size === 0 ||
      (this.batches.length + 1 < MAX_PEEKED_BATCHES && [...this.#found.values()].some(isAwaited));
    this.batches.push(needsMore ? (copied(batch) as TableBatch) : batch);
    return needsMore;
  }

  fields(): readonly Field[] {
    return this.#found.size > 0 ? [...this.#found.values()] : fieldsOf([], this.wanted);
  }
}
