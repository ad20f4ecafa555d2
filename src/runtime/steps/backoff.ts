// A **sieve** is a test that only saves work: whatever it lets through is tested again. So one that drops little rests.

/** A sieve that keeps more than this share of the rows costs more than it saves. */
export const MOST_KEPT = 0.6;

const LONGEST_REST = 32;

/** Says when to try a sieve. After each batch for which it did not pay, it rests for twice as many. */
export class Backoff {
  #rest = 0;
  #rested = 0;

  skips(): boolean {
    return this.#rested++ < this.#rest;
  }

  note(hasPaid: boolean): void {
    this.#rest = hasPaid ? 0 : Math.min(2 * this.#rest + 1, LONGEST_REST);
    this.#rested = 0;
  }
}
