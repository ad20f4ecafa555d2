import type { Batch } from "../columns/column.js";
import { grown } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import type { Usage } from "../memory/budget.js";
import { addUsage, offHeap } from "../memory/sizes.js";
import type { CodeIndex } from "./code-index.js";
import { codeIndex } from "./code-index.js";
import type { JoinKey, KeyCoder } from "./key-codes.js";
import { keyCoder } from "./key-codes.js";

/** The rows of a batch whose keys an index has. The arrays are good until the index's next look-up. */
export interface Found {
  /** Undefined if every row was found. */
  readonly rows: Int32Array | undefined;
  readonly slots: Int32Array;
}

/** The distinct keys of a build side. */
export class KeyIndex {
  readonly #coder: KeyCoder;
  readonly #index: CodeIndex;
  #rows = new Int32Array(0);
  #slots = new Int32Array(0);

  /** `build` holds just the keys. */
  constructor(keys: readonly JoinKey[], build: Batch, run: Run) {
    this.#coder = keyCoder(keys, build, run);
    this.#index = codeIndex(this.#coder.codesOf(build), this.#coder.range);
  }

  get slotCount(): number {
    return this.#index.slotCount;
  }

  get keyCount(): number {
    return this.#index.codeCount;
  }

  get bounds(): KeyCoder["bounds"] {
    return this.#coder.bounds;
  }

  usage(): Usage {
    return addUsage(this.#coder.usage(), offHeap(this.#index.bytes));
  }

  /** The batch holds just the keys. */
  find(keys: Batch): Found {
    this.#slots = grown(this.#slots, keys.length);
    const count = this.#list(keys, this.#slots);
    return {
      rows: count < keys.length ? this.#rows.subarray(0, count) : undefined,
      slots: this.#slots.subarray(0, count),
    };
  }

  /** As `find`, without the slots. */
  findRows(keys: Batch): Found["rows"] {
    const count = this.#list(keys, undefined);
    return count < keys.length ? this.#rows.subarray(0, count) : undefined;
  }

  #list(keys: Batch, slots: Int32Array | undefined): number {
    this.#rows = grown(this.#rows, keys.length);
    return this.#index.find(this.#coder.codesOf(keys), this.#rows, slots);
  }
}
