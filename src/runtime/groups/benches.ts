// The part of the scratch memory where the fused loop works on a table.
import type { Part } from "./scratch.js";

/** How many numbers a table can keep on a bench. */
export const TABLE_NUMBERS = 1 << 21;

/** How many tables of one aggregation can be on benches: its main one, and those of its first DISTINCT sets. */
export const BENCHES = 3;

/** Whatever has an array of numbers that can be moved. */
interface Tenant {
  numbers: Float64Array;
}

/** Room for the buffers of one table. */
export class Bench {
  /** It has room for one more row. */
  readonly numbers = new Float64Array(TABLE_NUMBERS + 1024);
  #tenancy: [tenant: Tenant, own: Float64Array] | undefined;

  /** Moves a table's numbers here, and those of any other back to their own array. */
  admit(tenant: Tenant): void {
    this.evict();
    this.#tenancy = [tenant, tenant.numbers];
    this.numbers.set(tenant.numbers);
    tenant.numbers = this.numbers;
  }

  evict(isNeeded = true): void {
    if (!this.#tenancy) return;
    const [tenant, own] = this.#tenancy;
    if (isNeeded) own.set(this.numbers.subarray(0, own.length));
    this.numbers.fill(0, 0, own.length);
    tenant.numbers = own;
    this.#tenancy = undefined;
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
