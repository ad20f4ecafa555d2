import type { CellDecoder } from "../text/cell-decoder.js";
import { FastBlock, ifItFits } from "../text/fast-block.js";
import type { CellReceiver } from "../text/fast-column.js";
import { ESCAPES } from "../text/fast-exports.js";
import { FastRows, placeOf, type RowFinder } from "../text/fast-rows.js";
import type { Machine } from "../wasm/machine.js";

/** Sizes in the hash table of assembly/text/json-keys.ts. It is never more than half full. */
const KEY_CELLS = 1 << 15;
const HEAD_BYTES = 12;
const ENTRY_BYTES = 1 << 20;

/** The fast path for JSON. It takes the objects whose keys it has been taught, each as the file spells it. */
export class FastObjects {
  readonly rows: FastRows;
  private readonly keys: number;
  private keyCount = 0;
  private nextEntry: number;
  private readonly entriesEnd: number;

  private constructor(
    private readonly machine: Machine,
    decoders: readonly (CellDecoder | CellReceiver)[],
    put: RowFinder["put"],
  ) {
    const block = new FastBlock(machine, decoders.length);
    this.keys = block.zeros(HEAD_BYTES + 4 * KEY_CELLS);
    this.nextEntry = block.allocate(ENTRY_BYTES);
    this.entriesEnd = this.nextEntry + ENTRY_BYTES;
    const find: RowFinder["find"] = (...stretch) => machine.exports.findJsonRows(block.address, ...stretch, this.keys);
    this.rows = new FastRows(block, { escapes: ESCAPES.json, bareQuotes: false, find, put }, decoders);
  }

  /** Undefined if the machine has no room. */
  static create(
    machine: Machine,
    decoders: readonly (CellDecoder | CellReceiver)[],
    put: RowFinder["put"],
  ): FastObjects | undefined {
    return ifItFits(() => new FastObjects(machine, decoders, put));
  }

  /** Teaches a key, with its quotes. `column` is its decoder's index, or -1 if its values are not wanted. */
  learn(bytes: Uint8Array, start: number, keyEnd: number, column: number): void {
    const { machine, nextEntry: entry } = this;
    const end = entry + HEAD_BYTES + ((keyEnd - start + 3) & ~3);
    if (2 * this.keyCount >= KEY_CELLS || end > this.entriesEnd) return;
    machine.words(entry, 3).set([0, column < 0 ? 0 : placeOf(column), keyEnd - start]);
    machine.bytes.set(bytes.subarray(start, keyEnd), entry + HEAD_BYTES);
    machine.exports.learnJsonKey(this.keys, entry);
    this.nextEntry = end;
    this.keyCount++;
  }
}
