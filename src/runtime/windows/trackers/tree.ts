/**
 * A binary tree over weights that start as 0. Each node holds the sum of its two children, or the greater of them. It
 * is always computed from them anew, so a huge weight leaves no rounding error behind.
 */
export class WeightTree {
  /** The root is at 1, and the children of n are at 2n and 2n + 1. */
  readonly #nodes: Float64Array;
  readonly #firstLeaf: number;
  readonly #keepsGreatest: boolean;

  constructor(leaves: number, keepsGreatest = false) {
    this.#firstLeaf = 1 << (32 - Math.clz32(leaves));
    this.#nodes = new Float64Array(2 * this.#firstLeaf);
    this.#keepsGreatest = keepsGreatest;
  }

  get root(): number {
    return this.#nodes[1];
  }

  set(leaf: number, weight: number): void {
    const nodes = this.#nodes;
    for (let node = this.#firstLeaf + leaf, value = weight; node > 0; node >>= 1) {
      nodes[node] = value;
      value = this.#keepsGreatest ? Math.max(value, nodes[node ^ 1]) : value + nodes[node ^ 1];
    }
  }

  /** The first leaf at which the sum so far, or the greatest so far, exceeds `bound`. That must be less than the root. */
  firstAbove(bound: number): number {
    const nodes = this.#nodes;
    let node = 1;
    for (let rest = bound; node < this.#firstLeaf; ) {
      const left = nodes[2 * node];
      // Arithmetic spares a branch that is mispredicted half the time. Rounding must not lead to an empty side.
      const side = +(rest >= left) & +(nodes[2 * node + 1] > 0);
      if (!this.#keepsGreatest) rest -= side * left;
      node = 2 * node + side;
    }
    return node - this.#firstLeaf;
  }
}
