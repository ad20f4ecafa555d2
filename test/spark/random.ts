import { createHash } from "node:crypto";

/** Choices that depend only on a name, so each query can be made again without those before it. */
export class Random {
  private draws = 0;

  constructor(private readonly name: string) {}

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    return (
      createHash("sha256")
        .update(`${this.name}/${this.draws++}`)
        .digest()
        .readUIntBE(0, 6) /
      2 ** 48
    );
  }

  /** Both ends included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  /** The text with this probability, and otherwise nothing. */
  maybe(probability: number, text: string): string {
    return this.chance(probability) ? text : "";
  }
}
