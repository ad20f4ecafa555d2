import { type Column, isValid, rowCount } from "../columns/column.js";
import { gatherColumn } from "../columns/gather.js";
import { grown, sequence } from "../columns/typed-arrays.js";
import type { Usage } from "../memory/budget.js";
import { ELEMENT_BYTES, offHeap } from "../memory/sizes.js";
import type { TextPool } from "../text/fast-text.js";
import { PlainPool } from "../text/pool.js";
import { encodeText, type Utf8 } from "../text/utf8.js";
import type { Interner } from "./interner.js";

/** So many strings are also kept in a `Map`, which is quicker for them than encoding, but is on the heap. */
const MOST_MAPPED = 1 << 17;
/** The most characters that the `Map` holds. */
const MOST_MAPPED_LENGTH = 1 << 23;
const RECENT_CELLS = 4096;
/** From this many rows of bytes on, a pool in WebAssembly is worth its start. */
const FAST_ROWS = 4096;

/** In place of an entry's id, until that is known. */
const LISTED = -1;

/** A pool's codes count from 0, and ids from 1. */
function incremented(codes: Int32Array): Int32Array {
  for (let at = 0; at < codes.length; at++) codes[at]++;
  return codes;
}

/** Keeps a key's texts as bytes, outside the heap and its limit. Text that comes as bytes never becomes a string. */
export class TextInterner implements Interner {
  /**
   * The array from `idsOf`, if any, in which each id is its entry's code plus 1. The first dictionary's usually is. A
   * loop can then use the codes, and skip the look-up.
   */
  idsInOrder: Int32Array | undefined;
  #pool: TextPool = new PlainPool();
  readonly #mapped = new Map<string, number>();
  #mappedLength = 0;
  readonly #recentTexts = new Array<string>(RECENT_CELLS);
  readonly #recentIds = new Int32Array(RECENT_CELLS);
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
  ) {}

  /** The texts, each at its id less 1. */
  entries(): Column {
    const entries = this.#pool.entries();
    this.#own.add(entries);
    return entries;
  }

  idOf(text: string): number {
    let id = this.#mapped.get(text);
    if (id !== undefined) return id;
    this.#encoded = grown(this.#encoded, 3 * text.length);
    this.#span[1] = encodeText(text, this.#encoded, 0);
    this.#pool.intern(this.#encoded, this.#span, this.#code);
    id = this.#code[0] + 1;
    if (this.#mapped.size < MOST_MAPPED && this.#mappedLength < MOST_MAPPED_LENGTH) {
      this.#mapped.set(text, id);
      this.#mappedLength += text.length;
    }
    return id;
  }

  /** As `idOf`, and several times as fast for few strings: three characters find a recent string without hashing it. */
  idOfText(text: string): number {
    const last = text.length - 1;
    if (last < 1 || this.#mapped.size > RECENT_CELLS / 4) return this.idOf(text);
    const cell =
      (text.charCodeAt(last) + 67 * text.charCodeAt(last - 1) + 1031 * (text.charCodeAt(last >> 1) + 3 * last)) &
      (RECENT_CELLS - 1);
    if (this.#recentTexts[cell] !== text) {
      this.#recentTexts[cell] = text;
      this.#recentIds[cell] = this.idOf(text);
    }
    return this.#recentIds[cell];
  }

  usage(): Usage {
    // The `Map` is bounded, so it does not count against the heap.
    return offHeap(this.#pool.byteCount + 3 * ELEMENT_BYTES * this.#mapped.size);
  }

  /** The id of each entry if the column has a dictionary, and otherwise of each row. Good until the next call. */
  idsOf(column: Column): Int32Array {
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

  /** From now on it adds nothing. A text that it lacks has the id 0. */
  seal(): void {
    if (!(this.#pool instanceof PlainPool)) this.#moveTo(new PlainPool());
    (this.#pool as PlainPool).isSealed = true;
  }

  #moveTo(pool: TextPool): void {
    const known = this.#pool.entries();
    pool.intern((known.text as Utf8).bytes, known.values as Int32Array, new Int32Array(this.#pool.size));
    this.#pool = pool;
  }

  #intern({ values, validity, text }: Column, ids: Int32Array): Int32Array {
    if (!text) {
      for (let row = 0; row < ids.length; row++)
        if (isValid(validity, row)) ids[row] = this.idOfText(values[row] as string);
      return ids;
    }
    this.#rowsOfBytes += ids.length;
    const mayMove = this.#rowsOfBytes >= FAST_ROWS && this.#pool instanceof PlainPool && !this.#pool.isSealed;
    const faster = mayMove && text.fast?.createPool();
    if (faster) this.#moveTo(faster);
    this.#pool.intern(text.bytes, values as Int32Array, ids);
    return incremented(ids);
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
      if (ids[code] !== 0 || !isValid(validity, row)) continue;
      ids[code] = LISTED;
      missing.push(code);
    }
    const found = this.#intern(gatherColumn(dictionary, Int32Array.from(missing)), new Int32Array(missing.length));
    for (let at = 0; at < found.length; at++) ids[missing[at]] = found[at];
    return ids;
  }
}
