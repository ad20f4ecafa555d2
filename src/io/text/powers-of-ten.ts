/** As in assembly/text/nearest-double.ts. */
const MOST_EXPONENT = 280;

let powers: BigUint64Array | undefined;

/** The first 64 bits of each power of ten from 10^-280 to 10^280. They are those of the same power of five. */
export function powersOfTen(): BigUint64Array {
  if (powers) return powers;
  powers = new BigUint64Array(2 * MOST_EXPONENT + 1);
  for (let exponent = 0, five = 1n, bits = 1n; exponent <= MOST_EXPONENT; exponent++, five *= 5n) {
    while (five >> bits) bits++;
    powers[MOST_EXPONENT - exponent] = (1n << (bits + 63n)) / five;
    powers[MOST_EXPONENT + exponent] = (five << 64n) >> bits;
  }
  return powers;
}
