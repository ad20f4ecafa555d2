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

  /** `build` holds just the keys. */
  constructor(keys: readonly JoinKey[], build: Batch, run: Run) {
    this.#coder = keyCoder(keys, build, run);
    const codes = new Int32Array(build.length);
    this.#coder.writeCodes(build, codes);
    this.#index = codeIndex(codes, this.#coder.range);
  }

  get slotCount(): number {
    return this.#index.slotCount;
  }

  get bounds(): KeyCoder["bounds"] {
    return this.#coder.bounds;
  }

  usage(): Usage {
    return addUsage(this.#coder.usage(), offHeap(this.#index.bytes));
  }

  /** Each user has its own function, since the arrays that it gives are written again by the next call. */
  finder(): (keys: Batch) => Found {
    let codes = new Int32Array(0);
    let rows = new Int32Array(0);
    return (keys) => {
      codes = grown(codes, keys.length);
      rows = grown(rows, keys.length);
      this.#coder.writeCodes(keys, codes);
      const count = this.#index.find(codes.subarray(0, keys.length), rows);
      return { rows: count < keys.length ? rows.subarray(0, count) : undefined, slots: codes.subarray(0, count) };
    };
  }
}
