import type { Column, NumberArray } from "../columns/column.js";
import type { Value } from "../types.js";

/** A `Map` stops at 2^24 entries, so a full one is set aside and another begun. */
const MAP_ENTRIES = 1 << 23;
const RECENT_CELLS = 4096;
const ENTRY_BYTES = 96;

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
  readonly #recent = new Int16Array(RECENT_CELLS);

  /** `key` stands for the value in a `Map`. */
  idOf(key: Value, value: Value = key): number {
    let id = this.#ids.get(key);
    for (let at = 0; id === undefined && at < this.#fullMaps.length; at++) id = this.#fullMaps[at].get(key);
    if (id !== undefined) return id;
    if (this.#ids.size === MAP_ENTRIES) {
      this.#fullMaps.push(this.#ids);
      this.#ids = new Map();
    }
    this.#ids.set(key, this.values.length);
    this.bytes += ENTRY_BYTES + 2 * ((key as string).length ?? 0);
    return this.values.push(value) - 1;
  }

  /** As `idOf`, and several times as fast for few strings: three characters find a recent string without hashing it. */
  idOfText(text: string): number {
    const last = text.length - 1;
    if (last < 1 || this.values.length > RECENT_CELLS / 4) return this.idOf(text);
    const cell =
      (text.charCodeAt(last) + 67 * text.charCodeAt(last - 1) + 1031 * (text.charCodeAt(last >> 1) + 3 * last)) &
      (RECENT_CELLS - 1);
    if (this.values[this.#recent[cell]] !== text) this.#recent[cell] = this.idOf(text);
    return this.#recent[cell];
  }

  /** Fills `target` with the ids, less 1, of some rows of a dictionary column. */
  load(target: Int32Array, { values, dictionary }: Column, start: number, end: number): void {
    const ids = this.idsOf(dictionary?.values as readonly string[]);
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
}
