import { type Column, isValid, rowCount } from "../columns/column.js";
import { gatherColumn } from "../columns/gather.js";
import { grown, sequence } from "../columns/typed-arrays.js";
import { ELEMENT_BYTES } from "../memory.js";
import type { TextPool } from "../text/fast-text.js";
import { PlainPool } from "../text/pool.js";
import { encodeText, type Utf8 } from "../text/utf8.js";
import { Interner } from "./interner.js";

/** So many strings are also kept in a `Map`, which is quicker for them than encoding, but is on the heap. */
const MOST_MAPPED = 1 << 17;
/** From this many rows of bytes on, a pool in WebAssembly is worth its start. */
const FAST_ROWS = 4096;

/** A pool's codes count from 0, and ids from 1. */
function incremented(codes: Int32Array): Int32Array {
  for (let at = 0; at < codes.length; at++) codes[at]++;
  return codes;
}

/** Keeps a key's texts as bytes, outside the heap and its limit. Text that comes as bytes never becomes a string. */
export class ByteInterner extends Interner {
  /**
   * The array from `idsOf`, if any, in which each id is its entry's code plus 1. The first dictionary's usually is. A
   * loop can then use the codes, and skip the look-up.
   */
  idsInOrder: Int32Array | undefined;
  #pool: TextPool = new PlainPool();
  #rowsOfBytes = 0;
  /** For each dictionary, its entries' ids. An id is 0 until a row reaches its entry, unless `#whole` has it. */
  readonly #entryIds = new WeakMap<Column, Int32Array>();
  /** The dictionaries whose entries have all been interned. */
  readonly #whole = new WeakSet<Column>();
  /** The dictionaries that `entries` gave. */
  readonly #own = new WeakSet<Column>();
  /** The last column's ids. It is held weakly, since it may view the caller's arrays. */
  #last = new WeakMap<Column, Int32Array>();
  #rowIds = new Int32Array(0);
  #encoded = new Uint8Array(0);
  readonly #span = new Int32Array(2);
  readonly #code = new Int32Array(1);

  constructor(
    private readonly smallDictionary = 0,
    /** Whether the rows are only some of a table's, so that most entries of a dictionary may never be needed. */
    private readonly isFiltered = false,
  ) {
    super();
  }

  override entries(): Column {
    const entries = this.#pool.entries();
    this.#own.add(entries);
    return entries;
  }

  override idOf(text: string): number {
    const [ids] = this.maps;
    let id = ids.get(text);
    if (id !== undefined) return id;
    this.#encoded = grown(this.#encoded, 3 * text.length);
    this.#span[1] = encodeText(text, this.#encoded, 0);
    this.#pool.intern(this.#encoded, this.#span, this.#code);
    id = this.#code[0] + 1;
    if (ids.size < MOST_MAPPED) ids.set(text, id);
    this.#weigh();
    return id;
  }

  /** The array is good until this is asked of another column. */
  override idsOf(column: Column): Int32Array {
    const { dictionary } = column;
    let ids = dictionary && this.#whole.has(dictionary) ? this.#entryIds.get(dictionary) : this.#last.get(column);
    if (ids) return ids;
    if (dictionary) ids = this.#internEntries(column, dictionary);
    else {
      this.#rowIds = grown(this.#rowIds, rowCount(column));
      ids = this.#intern(column, this.#rowIds.subarray(0, rowCount(column)));
    }
    this.#last = new WeakMap([[column, ids]]);
    return ids;
  }

  #intern({ values, validity, text }: Column, ids: Int32Array): Int32Array {
    if (!text) {
      for (let row = 0; row < ids.length; row++)
        if (isValid(validity, row)) ids[row] = this.idOfText(values[row] as string);
      return ids;
    }
    this.#rowsOfBytes += ids.length;
    const faster = this.#rowsOfBytes >= FAST_ROWS && this.#pool instanceof PlainPool && text.fast?.createPool();
    if (faster) {
      const known = this.#pool.entries();
      faster.intern((known.text as Utf8).bytes, known.values as Int32Array, new Int32Array(this.#pool.size));
      this.#pool = faster;
    }
    this.#pool.intern(text.bytes, values as Int32Array, ids);
    this.#weigh();
    return incremented(ids);
  }

  #weigh(): void {
    this.bytes = this.#pool.byteCount + 2 * ELEMENT_BYTES * this.maps[0].size;
  }

  /** Interns all of a dictionary's entries, or if few of them may be needed, those that the column's rows reach. */
  #internEntries({ values, validity }: Column, dictionary: Column): Int32Array {
    const size = rowCount(dictionary);
    const isOwn = this.#own.has(dictionary);
    const ids = this.#entryIds.get(dictionary) ?? (isOwn ? incremented(sequence(size)) : new Int32Array(size));
    this.#entryIds.set(dictionary, ids);
    if (isOwn || size <= Math.max(this.smallDictionary, this.isFiltered ? 0 : 4 * values.length)) {
      this.#whole.add(dictionary);
      const isFirst = this.#pool.size === 0;
      if (!isOwn) this.#intern(dictionary, ids);
      if (isOwn || (isFirst && this.#pool.size === size)) this.idsInOrder = ids;
      return ids;
    }
    const missing: number[] = [];
    for (let row = 0; row < values.length; row++) {
      const code = values[row] as number;
      // Until the real id is known, the new length of `missing` marks the entry as listed.
      if (ids[code] === 0 && isValid(validity, row)) ids[code] = missing.push(code);
    }
    const found = this.#intern(gatherColumn(dictionary, Int32Array.from(missing)), new Int32Array(missing.length));
    for (let at = 0; at < found.length; at++) ids[missing[at]] = found[at];
    return ids;
  }
}
