/**
 * A tree over whole-number weights that start as 0. Each node holds the sum of its four children, or the greatest of
 * them. Two children make for more levels, and 16 for longer searches: both are slower.
 */
export class WeightTree {
  /** The root is at 0, and the children of n are from 4n + 1 to 4n + 4. */
  readonly #nodes: Float64Array;
  readonly #firstLeaf: number;
  readonly #keepsGreatest: boolean;

  constructor(leaves: number, keepsGreatest = false) {
    let firstLeaf = 0;
    while (3 * firstLeaf + 1 < leaves) firstLeaf = 4 * firstLeaf + 1;
    this.#firstLeaf = firstLeaf;
    this.#nodes = new Float64Array(firstLeaf + leaves + 4);
    this.#keepsGreatest = keepsGreatest;
  }

  get root(): number {
    return this.#nodes[0];
  }

  set(leaf: number, weight: number): void {
    const nodes = this.#nodes;
    let node = this.#firstLeaf + leaf;
    const change = weight - nodes[node];
    // Sums beyond 2^53 are rounded. They are computed anew, so that a huge weight leaves no error behind.
    const isExactSum = !this.#keepsGreatest && nodes[0] + weight < 2 ** 53;
    nodes[node] = weight;
    while (node > 0) {
      node = (node - 1) >> 2;
      const value = isExactSum ? nodes[node] + change : this.#fromChildren(node);
      // Then no node above it changes either.
      if (value === nodes[node]) return;
      nodes[node] = value;
    }
  }

  /** The first leaf at which the sum so far, or the greatest so far, exceeds `bound`, which must be below the root. */
  firstAbove(bound: number): number {
    const nodes = this.#nodes;
    const share = this.#keepsGreatest ? 0 : 1;
    let node = 0;
    for (let rest = bound; node < this.#firstLeaf; ) {
      const last = 4 * node + 4;
      for (node = last - 3; node < last && rest >= nodes[node]; node++) rest -= share * nodes[node];
      // If rounding has left no child above the bound, the last leaf that is not empty is taken.
      for (; nodes[node] === 0; node--) rest = Infinity;
    }
    return node - this.#firstLeaf;
  }

  #fromChildren(node: number): number {
    let value = 0;
    for (let child = 4 * node + 1; child <= 4 * node + 4; child++)
      value = this.#keepsGreatest ? Math.max(value, this.#nodes[child]) : value + this.#nodes[child];
    return value;
  }
}
