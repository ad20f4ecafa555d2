import { type Column, isValid, type NumberArray, rowCount } from "../columns/column.js";
import { gatherColumn } from "../columns/gather.js";
import { grown } from "../columns/typed-arrays.js";
import { ELEMENT_BYTES } from "../memory.js";
import type { TextPool } from "../text/fast-text.js";
import { PlainPool } from "../text/pool.js";
import { encodeText, type Utf8 } from "../text/utf8.js";
import { Interner } from "./interner.js";

/** So many strings are also kept in a `Map`, which is quicker for them than encoding, but is on the heap. */
const MOST_MAPPED = 1 << 17;
/** From this many rows of bytes on, a pool in WebAssembly is worth its start. */
const FAST_ROWS = 4096;

/** What is known of a dictionary's entries. */
interface Translation {
  /** 0 for an entry that no row has reached. */
  readonly ids: Int32Array;
  readonly isWhole: boolean;
  /** Whether each entry's id is its code plus 1, as it is for the first dictionary. */
  readonly isInOrder: boolean;
}

/** Replaces each code by its id less 1. V8 checks both arrays once a turn, so a turn takes four rows. */
function translate(codes: Int32Array, ids: Int32Array): void {
  let row = 0;
  // The odd rows come first: V8 gives up its machine code at a loop that had not run when it compiled the one before.
  for (const odd = codes.length & 3 || Math.min(codes.length, 4); row < odd; row++) codes[row] = ids[codes[row]] - 1;
  for (; row < codes.length; row += 4) {
    codes[row] = ids[codes[row]] - 1;
    codes[row + 1] = ids[codes[row + 1]] - 1;
    codes[row + 2] = ids[codes[row + 2]] - 1;
    codes[row + 3] = ids[codes[row + 3]] - 1;
  }
}

/** Keeps a key's texts as bytes, outside the heap and its limit. Text that comes as bytes never becomes a string. */
export class ByteInterner extends Interner {
  #pool: TextPool = new PlainPool();
  #rowsOfBytes = 0;
  readonly #translations = new WeakMap<Column, Translation>();
  /** The last column's codes. It is held weakly, since it may view the caller's arrays. */
  #last = new WeakMap<Column, NumberArray>();
  #codes = new Int32Array(0);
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
    this.#translations.set(entries, { ids: this.#code, isWhole: true, isInOrder: true });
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
  override codesOf(column: Column): NumberArray {
    const known = this.#last.get(column);
    if (known) return known;
    const length = rowCount(column);
    const { dictionary } = column;
    let codes = column.values as NumberArray;
    const translation = dictionary && this.#translate(column, dictionary);
    if (!translation?.isInOrder) {
      this.#codes = grown(this.#codes, length);
      const own = this.#codes.subarray(0, length);
      if (!translation) this.#intern(column, own);
      else {
        // One class of array keeps the loop fast.
        own.set(codes);
        translate(own, translation.ids);
      }
      codes = own;
    }
    this.#last = new WeakMap([[column, codes]]);
    return codes;
  }

  #intern({ values, validity, text }: Column, codes: Int32Array): void {
    if (!text) {
      for (let row = 0; row < codes.length; row++)
        if (isValid(validity, row)) codes[row] = this.idOfText(values[row] as string) - 1;
      return;
    }
    this.#rowsOfBytes += codes.length;
    const faster = this.#rowsOfBytes >= FAST_ROWS && this.#pool instanceof PlainPool && text.fast?.createPool();
    if (faster) {
      const known = this.#pool.entries();
      faster.intern((known.text as Utf8).bytes, known.values as Int32Array, new Int32Array(this.#pool.size));
      this.#pool = faster;
    }
    this.#pool.intern(text.bytes, values as Int32Array, codes);
    this.#weigh();
  }

  #weigh(): void {
    this.bytes = this.#pool.byteCount + 2 * ELEMENT_BYTES * this.maps[0].size;
  }

  /** Interns all of a dictionary's entries, or if few of them may be needed, those that the column's rows reach. */
  #translate({ values, validity }: Column, dictionary: Column): Translation {
    let known = this.#translations.get(dictionary);
    const size = rowCount(dictionary);
    const isWhole = size <= Math.max(this.smallDictionary, this.isFiltered ? 0 : 4 * values.length);
    if (!known) {
      const ids = new Int32Array(size);
      if (isWhole) this.#intern(dictionary, ids);
      for (let code = 0; isWhole && code < size; code++) ids[code]++;
      known = { ids, isWhole, isInOrder: ids.every((id, code) => id === code + 1) };
      this.#translations.set(dictionary, known);
    }
    const { ids } = known;
    const missing: number[] = [];
    for (let row = 0; !known.isWhole && row < values.length; row++) {
      const code = values[row] as number;
      if (ids[code] === 0 && isValid(validity, row)) ids[code] = missing.push(code);
    }
    if (missing.length === 0) return known;
    const codes = new Int32Array(missing.length);
    this.#intern(gatherColumn(dictionary, Int32Array.from(missing)), codes);
    for (let at = 0; at < codes.length; at++) ids[missing[at]] = codes[at] + 1;
    return known;
  }
}
