/** At least 25 bits from bit `position` on, lowest first. Bits past the end are zeros. */
export function bitsAt(bytes: Uint8Array, position: number): number {
  const at = position >> 3;
  let word = 0;
  if (at + 4 <= bytes.length) word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  else for (let index = bytes.length - 1; index >= at; index--) word = (word << 8) | bytes[index];
  return word >> (position & 7);
}

export const highestBit = (value: number): number => 31 - Math.clz32(value);

/** Zstandard's entropy-coded streams are read from their end, which a set bit marks. */
export class BackwardBits {
  /** How many bits are unread. Negative once more were read than there are; those read as zeros. */
  left: number;

  constructor(private readonly bytes: Uint8Array) {
    if (!bytes.at(-1)) throw new Error("a Zstandard stream lacks its end mark");
    this.left = 8 * (bytes.length - 1) + highestBit(bytes[bytes.length - 1]);
  }

  /** At most 25 bits. */
  peek(count: number): number {
    const position = this.left - count;
    const bits = position >= 0 ? bitsAt(this.bytes, position) : bitsAt(this.bytes, 0) << Math.min(-position, 31);
    return bits & ((1 << count) - 1);
  }

  /** At most 25 bits. */
  read(count: number): number {
    const bits = this.peek(count);
    this.left -= count;
    return bits;
  }

  requireEnd(): void {
    if (this.left !== 0) throw new Error("a Zstandard stream has the wrong length");
  }
}
