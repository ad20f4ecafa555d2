// Random pairs of tables to join, whose keys are of many types and lie close together or far apart.
import { oneOf } from "../support/random.js";

const DAY = 86_400_000;
const ODD_DOUBLES = [0, Number.NaN, -0, Infinity, -Infinity];
const ODD_TEXTS = ["", "żółw", "😀 and more than thirty-two bytes of text", "a", "A", "a "];
const ODD_ARRAYS = [[], [null], [0], [-0], [Number.NaN], [null, null]];

/** A type, and its n-th value. */
const SMALL_INT = ["int", (n) => n - 3];
const SMALL_BIGINT = ["bigint", (n) => BigInt(n - 3)];
const HALVES = ["double", (n) => ODD_DOUBLES[n] ?? n / 2 - 4];
const WHOLE_DOUBLE = ["double", (n) => (n === 3 ? -0 : n - 3)];
const NEAR_UNSAFE = ["bigint", (n) => 2n ** 53n - 6n + BigInt(n)];
const CENTS = ["decimal(10,2)", (n) => (n / 4 - 1).toFixed(2)];
const DATE = ["date", (n) => new Date((n - 3) * DAY)];
const SCATTERED_INT = ["int", (n) => Math.imul(n, 0x9e3779b1)];
const SHARED_LOW_WORD = ["bigint", (n) => (BigInt((n % 3) - 1) << 32n) + BigInt(Math.floor(n / 3))];
const TEXT = ["string", (n) => ODD_TEXTS[n] ?? `key ${n}`];

const OF_ONE_TYPE = [
  SMALL_INT,
  ["int", (n) => n * 1009 - 5000],
  SCATTERED_INT,
  ["int", (n) => (n % 2 ? 2 ** 31 - n : n - 2 ** 31)],
  SMALL_BIGINT,
  ["bigint", (n) => 2n ** 40n + BigInt(n) * 70_001n],
  SHARED_LOW_WORD,
  NEAR_UNSAFE,
  ["bigint", (n) => BigInt.asIntN(64, BigInt(n) * 0x9e3779b97f4a7c15n)],
  HALVES,
  WHOLE_DOUBLE,
  CENTS,
  ["decimal(38,0)", (n) => (n % 2 ? 10n ** 30n : 0n) + BigInt(n)],
  DATE,
  ["timestamp", (n) => new Date(1.7e12 + n)],
  ["boolean", (n) => n % 2 === 0],
  TEXT,
  TEXT,
  ["array<double>", (n) => ODD_ARRAYS[n] ?? [n >> 1, n & 1]],
];

const OF_TWO_TYPES = [
  [SMALL_INT, SMALL_BIGINT],
  [SMALL_INT, HALVES],
  [SMALL_INT, SHARED_LOW_WORD],
  [SMALL_INT, CENTS],
  [SMALL_BIGINT, WHOLE_DOUBLE],
  [SMALL_BIGINT, NEAR_UNSAFE],
  [SCATTERED_INT, ["double", SCATTERED_INT[1]]],
  [NEAR_UNSAFE, ["double", (n) => 2 ** 53 - 6 + n]],
  [CENTS, HALVES],
  [CENTS, ["decimal(20,5)", (n) => (n / 8).toFixed(5)]],
  [DATE, ["timestamp", (n) => new Date((n * DAY) / 2)]],
];

/** A cell as text that is equal where SQL's `=` holds. Two types are compared as doubles, which is exact for those above. */
function canonical(cell, isMixed) {
  if (cell === null) return null;
  if (Array.isArray(cell)) return `[${cell.map((item) => String(item))}]`;
  return String(isMixed || cell instanceof Date ? Number(cell) : cell);
}

function randomTable(random, length, kinds, domain, isMixed) {
  const nullShare = oneOf(random, [0, 0, 0, 0.1, 0.1, 0.6]);
  const draw = oneOf(random, [
    (id) => id,
    () => Math.floor(random() * domain),
    () => Math.floor(random() * domain) + (domain >> 1),
    () => (random() < 0.7 ? 1 : Math.floor(random() * domain)),
  ]);
  const rows = Array.from({ length }, (_, id) => {
    const cells = kinds.map(([, value], at) => (random() < nullShare ? null : value(draw(id) % (at ? 3 : Infinity))));
    return {
      id,
      v: random() < 0.1 ? null : Math.floor(random() * 8),
      s: random() < 0.1 ? null : `s${id % 5}`,
      ...Object.fromEntries(cells.map((cell, at) => [`k${at}`, cell])),
      keys: cells.map((cell, at) => canonical(cell, isMixed[at])),
    };
  });
  return { rows, schema: ["id int, v int, s string", ...kinds.map(([type], at) => `k${at} ${type}`)].join(", ") };
}

/** The tables a and b, with the columns id, v, s and k0, k1 and so on. A row's `keys` are for the nested loops. */
export function randomSides(random, keyCount, lengths = [0, 1, 5, 30, 30, 70, 70, 150, 600]) {
  const pairs = Array.from({ length: keyCount }, () => {
    const kind = oneOf(random, OF_ONE_TYPE);
    const pair = random() < 0.7 ? [kind, kind] : oneOf(random, OF_TWO_TYPES);
    return random() < 0.5 ? pair : pair.toReversed();
  });
  const isMixed = pairs.map(([[left], [right]]) => left !== right);
  const domain = oneOf(random, [4, 12, 40, 300]);
  const [a, b] = [0, 1].map((side) => {
    const kinds = pairs.map((pair) => pair[side]);
    return randomTable(random, oneOf(random, lengths), kinds, domain, isMixed);
  });
  return { a, b };
}
