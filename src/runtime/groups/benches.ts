// A **bench** is the part of the scratch memory where the fused loop works on a table. The table's numbers move there
// because V8 is quicker on an array that never changes: see scratch.ts.
import { CHUNK_ROWS } from "../kernels.js";
import type { Part } from "./scratch.js";

/** How many numbers a table can keep on a bench. */
export const TABLE_NUMBERS = 1 << 21;

/** How many tables of one aggregation can be on benches: its main one, and those of its first DISTINCT sets. */
export const BENCHES = 3;

/** With more keys than this, the product of their ranges is seldom small enough for an indexed table. */
export const MAX_FUSED_KEYS = 6;

/** Whatever has an array of numbers that can be moved. */
interface Tenant {
  numbers: Float64Array;
}

/** Room for one table. The fused loop reads only these arrays, so its machine code depends on no object's shape. */
export class Bench {
  /** The loop masks a row's start with `TABLE_NUMBERS - 1`. The extra room keeps the rest of any row in bounds. */
  readonly numbers = new Float64Array(TABLE_NUMBERS + 1024);
  /** For each key: the low end of its range, the size, and the stride. */
  readonly ranges: Int32Array = new Int32Array(3 * MAX_FUSED_KEYS);
  /** How many unused rows the loop has met in this call, and then those rows. */
  readonly opened: Int32Array = new Int32Array(1 + CHUNK_ROWS);
  tenant: Tenant | undefined;
  #own: Float64Array | undefined;

  /** Moves a table's numbers here, and those of any other back to their own array. */
  admit(tenant: Tenant): void {
    this.evict();
    this.tenant = tenant;
    this.#own = tenant.numbers;
    this.numbers.set(tenant.numbers);
    tenant.numbers = this.numbers;
  }

  /** Gives the tenant its own array back, and zeroes the bench. The numbers are copied back only if `isNeeded`. */
  evict(isNeeded = true): void {
    const [tenant, own] = [this.tenant, this.#own];
    if (!tenant || !own) return;
    if (isNeeded) own.set(this.numbers.subarray(0, own.length));
    this.numbers.fill(0, 0, own.length);
    this.ranges.fill(0);
    this.opened.fill(0);
    tenant.numbers = own;
    this.tenant = this.#own = undefined;
  }
}

export function benches(): Part & { at(index: number): Bench } {
  const all: Bench[] = [];
  return {
    at(index) {
      all[index] ??= new Bench();
      return all[index];
    },
    reclaim() {
      for (const bench of all) bench?.evict();
    },
  };
}
