/** A seeded generator of numbers in [0, 1). */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Arrow's bitmap for the cells that are not null. */
export function validityOf(cells) {
  const bits = new Uint8Array((cells.length + 7) >> 3);
  for (const [row, cell] of cells.entries()) if (cell !== null) bits[row >> 3] |= 1 << (row & 7);
  return bits;
}

export const oneOf = (random, choices) => choices[Math.floor(random() * choices.length)];

/** The seeds of a random test's cases. SEED is the first. */
export const seeds = (count) => Array.from({ length: count }, (_, at) => Number(process.env.SEED ?? 1) + at);
