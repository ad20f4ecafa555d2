import type { Machine } from "../wasm/machine.js";
import { BLOCK } from "./fast-exports.js";
import type { NullWords } from "./null-words.js";

/** A block's rows begin within this many bytes. With the limits on rows and cells, that keeps its work in the cache. */
export const BLOCK_BYTES = 128 << 10;
const MOST_ROWS = 1024;
const MOST_CELLS = 16_384;
/** Room for one column's text in a block. A cell that does not fit is left to JavaScript. */
const TEXT_BYTES = 8 * BLOCK_BYTES;
/** The size of the table of remembered cells in assembly/text/known-cells.ts. */
const KNOWN_BYTES = 32 << 13;

/** Thrown while a fast path is being set up, if the machine is full. */
class MachineFull extends Error {}

/** What `make` gives, or undefined if the machine has no room for it. */
export function ifItFits<Made>(make: () => Made): Made | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof MachineFull) return undefined;
    throw error;
  }
}

/** The memory in which the fast path works on a block of rows. assembly/text/block.ts says what its parts hold. */
export class FastBlock {
  readonly address: number;
  readonly mostRows: number;
  private view = new Int32Array(0);

  constructor(
    readonly machine: Machine,
    columns: number,
  ) {
    this.mostRows = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / (columns + 1)));
    this.address = this.zeros(4 * BLOCK.words);
    const stride = 8 * (columns + 1);
    this.set("stride", stride);
    this.set("cells", this.allocate(stride * this.mostRows));
    this.set("values", this.allocate(8 * MOST_ROWS));
    this.set("text", this.allocate(TEXT_BYTES));
    this.set("textEnd", this.get("text") + TEXT_BYTES);
    this.set("nulls", this.allocate(4 * MOST_ROWS));
    this.set("refused", this.allocate(4 * MOST_ROWS));
    this.set("known", this.zeros(KNOWN_BYTES));
  }

  /** All of the machine's memory. The machine may move between batches. */
  get words(): Int32Array {
    const { bytes } = this.machine;
    if (4 * this.view.length !== bytes.length) this.view = new Int32Array(bytes.buffer);
    return this.view;
  }

  get(field: keyof typeof BLOCK): number {
    return this.words[(this.address >> 2) + BLOCK[field]];
  }

  set(field: keyof typeof BLOCK, value: number): void {
    this.words[(this.address >> 2) + BLOCK[field]] = value;
  }

  /** Throws if the machine is full, so call it, and the methods below, only within `ifItFits`. */
  allocate(length: number): number {
    const start = this.machine.allocate(length);
    if (start < 0) throw new MachineFull();
    return start;
  }

  zeros(length: number): number {
    const start = this.allocate(length);
    this.machine.bytes.fill(0, start, start + length);
    return start;
  }

  copyOf({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const start = this.allocate(byteLength);
    this.machine.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), start);
    return start;
  }

  /** Copies the words in the form that `isNullWord` in assembly/text/block.ts reads. */
  copyOfWords({ words, lengths }: NullWords): number {
    return this.copyOf(
      Int32Array.from([lengths, words.length, ...words.flatMap((word) => [this.copyOf(word), word.length])]),
    );
  }
}
