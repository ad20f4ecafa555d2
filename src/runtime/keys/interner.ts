import type { Column, NumberArray } from "../columns/column.js";
import type { Value } from "../types.js";

/** A `Map` stops at 2^24 entries, so a full one is set aside and another begun. */
const MAP_ENTRIES = 1 << 23;
const RECENT_ENTRIES = 4096;
const ENTRY_BYTES = 96;

/** Equal arrays have equal text. JSON would confuse NaN with NULL, and has no bigint. */
const arrayText = (value: Value): string =>
  Array.isArray(value)
    ? `[${value.map(arrayText).join()}]`
    : typeof value === "string"
      ? JSON.stringify(value)
      : String(value);

const withoutNegativeZero = (value: Value): Value =>
  Array.isArray(value) ? value.map(withoutNegativeZero) : value === 0 ? 0 : value;

/** What stands for the value in a `Map`. */
export const mapKey = (value: Value): Value => (Array.isArray(value) ? arrayText(value) : value);

/** Numbers the keys that do not fit in words: strings, wide decimals and arrays. 0 stands for NULL. */
export class Interner {
  readonly values: Value[] = [""];
  /** An estimate of the heap that the values take. */
  bytes = 0;
  #ids = new Map<Value, number>();
  readonly #fullMaps: Map<Value, number>[] = [];
  #dictionary: readonly string[] = [];
  #dictionaryIds = new Int32Array(0);
  /** Whether each of the dictionary's codes is its id less 1, as it is for the first dictionary. */
  #isInOrder = true;
  readonly #recent: Record<string, number | undefined> = Object.create(null);

  idOf(value: Value): number {
    return this.#ids.get(value) ?? this.#add(value);
  }

  /** As `idOf`, and twice as fast for few strings: V8 finds an object's property sooner than a Map's key. */
  idOfText(text: string): number {
    if (this.values.length > RECENT_ENTRIES) return this.idOf(text);
    const id = this.#recent[text];
    if (id === undefined) this.#recent[text] = this.idOf(text);
    return id ?? this.idOf(text);
  }

  /** Fills `target` with the ids, less 1, of some rows of a dictionary column. */
  load(target: Int32Array, { values, dictionary }: Column, start: number, end: number): void {
    const ids = this.idsOf(dictionary as readonly string[]);
    target.set((values as NumberArray).subarray(start, end));
    if (!this.#isInOrder) for (let at = 0; at < end - start; at++) target[at] = ids[target[at]] - 1;
  }

  /** The id of each entry. Remembers the last dictionary, which may since have grown. */
  idsOf(dictionary: readonly string[]): Int32Array {
    const known = dictionary === this.#dictionary ? this.#dictionaryIds.length : 0;
    if (known === dictionary.length) return this.#dictionaryIds;
    const ids = new Int32Array(dictionary.length);
    if (known > 0) ids.set(this.#dictionaryIds);
    for (let code = known; code < ids.length; code++) ids[code] = this.idOf(dictionary[code]);
    this.#isInOrder = ids.every((id, code) => id === code + 1);
    this.#dictionary = dictionary;
    this.#dictionaryIds = ids;
    return ids;
  }

  #add(value: Value): number {
    const key = mapKey(value);
    let id = key === value ? undefined : this.#ids.get(key);
    for (const map of this.#fullMaps) id ??= map.get(key);
    if (id !== undefined) return id;
    if (this.#ids.size === MAP_ENTRIES) {
      this.#fullMaps.push(this.#ids);
      this.#ids = new Map();
    }
    this.#ids.set(key, this.values.length);
    this.bytes += ENTRY_BYTES + (typeof key === "string" ? 2 * key.length : 0);
    return this.values.push(withoutNegativeZero(value)) - 1;
  }
}
