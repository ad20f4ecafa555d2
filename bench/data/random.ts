/** A bijection of the 32-bit integers: MurmurHash3's finaliser. */
export function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** Seeded numbers: a scrambled Weyl sequence. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(scramble(seed));
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    this.state[0] += 0x9e3779b9 | 0;
    return (scramble(this.state[0]) >>> 0) / 2 ** 32;
  }

  /** Uniform in 0 to `count` - 1. */
  below(count: number): number {
    return Math.floor(this.fraction() * count);
  }

  /** 0 to `count` - 1, shuffled. */
  permutation(count: number): Int32Array {
    const order = new Int32Array(count);
    for (let at = 0; at < count; at++) {
      const other = this.below(at + 1);
      order[at] = order[other];
      order[other] = at;
    }
    return order;
  }
}

/** DuckDB's SQL for a number that is uniform in [0, 1) and fixed by `seed`. Streams 0 to 15 are independent. */
export const sqlFraction = (seed: string, stream: number): string =>
  `((hash(${seed} * 16 + ${stream}) >> 11)::DOUBLE / ${2 ** 53})`;

/** Likewise an integer in 0 to `count` - 1. The higher `skew` is above 1, the commoner the small ones are. */
export const sqlBelow = (count: number, seed: string, stream: number, skew = 1): string =>
  `floor(${count} * pow(${sqlFraction(seed, stream)}, ${skew}))::BIGINT`;
