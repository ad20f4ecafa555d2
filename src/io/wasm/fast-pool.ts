import type { Column } from "../../runtime/columns/column.js";
import { ownedColumn } from "../../runtime/columns/copy.js";
import type { TextPool } from "../../runtime/text/fast-text.js";
import { tooMuchText } from "../../runtime/text/pool.js";
import { textColumn, textEntries } from "../../runtime/text/text-column.js";
import type { Utf8 } from "../../runtime/text/utf8.js";
import { type Machine, Region } from "./machine.js";
import { STAGED_ROWS, StagedText } from "./staged-text.js";

/** The indexes of 32-bit fields of `Pool` in assembly/pool.ts, and the count of its fields. */
const [SPANS, SIZE, NEXT, END, SEED, POOL_WORDS] = [2, 3, 4, 5, 6, 8];
const ENTRY_BYTES = 1 << 18;
/** The entries of a pool with fewer are copied out, so that a small result does not hold on to a machine. */
const MOST_COPIED = 4096;

/** A pool in a machine of its own, since the groups outlive the scan. */
export class FastPool implements TextPool {
  readonly #pool: number;
  readonly #staged: StagedText;
  readonly #spans: Region;
  #cellCount = 0;

  constructor(private readonly machine: Machine) {
    this.#pool = machine.allocate(4 * POOL_WORDS);
    this.#staged = new StagedText(machine);
    this.#spans = new Region(machine);
    this.#fields[SEED] = Math.random() * 2 ** 31;
  }

  get size(): number {
    return this.#fields[SIZE];
  }

  get byteCount(): number {
    return this.machine.top - (this.#fields[END] - this.#fields[NEXT]);
  }

  intern(bytes: Uint8Array, spans: Int32Array, codes: Int32Array): void {
    const { machine } = this;
    const staged = this.#staged;
    for (let row = 0; row < codes.length; ) {
      const count = Math.min(STAGED_ROWS, codes.length - row);
      this.#require(staged.load(bytes, spans.subarray(2 * row, 2 * (row + count))));
      this.#reserve(this.size + count);
      const done = machine.exports.internTexts(this.#pool, staged.text, staged.spans, count, staged.results);
      codes.set(machine.words(staged.results, done), row);
      row += done;
      if (done === count) continue;
      // The loop ran out of room for entries. The new room also fits the text at which it stopped.
      const size = ENTRY_BYTES + spans[2 * row + 1] - spans[2 * row];
      const start = this.#allocate(size);
      this.#fields.set([start, start + size], NEXT);
    }
  }

  entries(): Column {
    const all = textColumn(this.machine.words(this.#fields[SPANS], 2 * this.size), null, { bytes: this.machine.bytes });
    const { values, text } = this.size > MOST_COPIED ? all : ownedColumn(all);
    return textEntries(values as Int32Array, text as Utf8);
  }

  get #fields(): Int32Array {
    return this.machine.words(this.#pool, POOL_WORDS);
  }

  #reserve(size: number): void {
    if (8 * size > this.#spans.size) this.#require(this.#spans.reserve(16 * size, 8 * this.size));
    this.#fields[SPANS] = this.#spans.start;
    if (2 * size <= this.#cellCount) return;
    this.#cellCount = 2 ** (32 - Math.clz32((size < 1 << 20 ? 6 : 3) * size));
    const cells = this.#allocate(8 * this.#cellCount);
    this.machine.exports.rehashTexts(this.#pool, cells, Math.clz32(this.#cellCount) + 1);
  }

  #allocate(size: number): number {
    const start = this.machine.allocate(size);
    this.#require(start >= 0);
    return start;
  }

  #require(hasRoom: boolean): void {
    if (!hasRoom) throw tooMuchText();
  }
}
