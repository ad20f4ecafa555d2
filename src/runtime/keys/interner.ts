import { type Column, makeColumn, rowCount, valueAt } from "../columns/column.js";
import { ELEMENT_BYTES } from "../memory.js";
import { STRING, type Value } from "../types.js";

/** A `Map` stops at 2^24 entries, so a full one is set aside and another begun. */
const MAP_ENTRIES = 1 << 23;
const RECENT_CELLS = 4096;

/**
 * Gives each distinct value of a key an id. Ids count from 1, and 0 stands for NULL. This one keeps the values on the
 * heap. It serves arrays, and text in a plan without `SHORTCUTS`. Other text goes to a `ByteInterner`.
 */
export class Interner {
  /** Each at its id less 1. */
  readonly values: Value[] = [];
  /** An estimate of the memory in use. */
  bytes = 0;
  protected readonly maps = [new Map<string, number>()];
  readonly #recentTexts = new Array<string>(RECENT_CELLS);
  readonly #recentIds = new Int32Array(RECENT_CELLS);
  /** By column or dictionary. */
  readonly #ids = new WeakMap<Column, Int32Array>();

  /** The texts, each at its id less 1. */
  entries(): Column {
    return makeColumn(STRING, this.values.slice());
  }

  /** The value's id, which is new if the value is. Values are equal if their `text` is. */
  idOf(text: string, value: Value = text): number {
    const { maps } = this;
    let id: number | undefined;
    for (let at = 0; !id && at < maps.length; at++) id = maps[at].get(text);
    if (id) return id;
    if (maps[0].size === MAP_ENTRIES) maps.unshift(new Map());
    maps[0].set(text, this.values.push(value));
    this.bytes += 2 * (ELEMENT_BYTES + text.length);
    return this.values.length;
  }

  /** As `idOf`, and several times as fast for few strings: three characters find a recent string without hashing it. */
  idOfText(text: string): number {
    const last = text.length - 1;
    if (last < 1 || this.maps[0].size > RECENT_CELLS / 4) return this.idOf(text);
    const cell =
      (text.charCodeAt(last) + 67 * text.charCodeAt(last - 1) + 1031 * (text.charCodeAt(last >> 1) + 3 * last)) &
      (RECENT_CELLS - 1);
    if (this.#recentTexts[cell] !== text) {
      this.#recentTexts[cell] = text;
      this.#recentIds[cell] = this.idOf(text);
    }
    return this.#recentIds[cell];
  }

  /** For a column of text: the id of each entry if it has a dictionary, and otherwise of each row. */
  idsOf(column: Column): Int32Array {
    const texts = column.dictionary ?? column;
    if (!this.#ids.has(texts)) {
      const idAt = (_: number, row: number): number => this.idOfText((valueAt(texts, row) ?? "") as string);
      this.#ids.set(texts, new Int32Array(rowCount(texts)).map(idAt));
    }
    return this.#ids.get(texts) as Int32Array;
  }
}
