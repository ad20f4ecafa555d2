// Values from both paths, against the platform's own reading of them.
import { expect, test } from "vitest";
import { evidenceOf, fullEvidenceOf } from "../../../src/io/text/evidence.js";
import { exact } from "../../../src/runtime/values/exact.js";
import { Dice } from "../random-text.js";
import { compare } from "./both-paths.js";

const SEED = Number(process.env.SEED ?? 1);
const COUNT = 80 * Number(process.env.RUNS ?? 250);
const SLOW = { timeout: 0 };

/** Checks cells against their values, and gives the share of them that the fast path handed back. */
async function check(type: string, make: (dice: Dice) => string, expected: (cell: string) => unknown) {
  const dice = new Dice(SEED);
  let handedBack = 0;
  for (let done = 0; done < COUNT; done += 20_000) {
    const cells = Array.from({ length: 20_000 }, () => make(dice));
    const options = { delimiter: "|", header: true, decimal: ".", types: { x: type } } as const;
    const { errors, batches, generalCells } = await compare({
      data: `x\n${cells.join("\n")}\n`,
      sample: "x\n",
      options,
    });
    const values = batches.flatMap(({ columns }) => columns[0].values);
    expect(errors).toEqual([]);
    expect(cells.filter((cell, row) => !Object.is(values[row], expected(cell)))).toEqual([]);
    handedBack += generalCells;
  }
  return handedBack / COUNT;
}

const bits = (dice: Dice, count: number) => BigInt(`0b${dice.repeat(count, () => dice.pick("0", "1"))}`);

test("rounds doubles correctly", SLOW, async () => {
  const anyDouble = (dice: Dice) => Number(bits(dice, 53)) * 2 ** (dice.below(1700) - 900);
  const numeral = (dice: Dice) =>
    dice.sign() +
    dice.pick(
      () => anyDouble(dice).toExponential(dice.pick(undefined, 16, 18, dice.below(21))),
      () => String(dice.below(2 ** 32) / (1 + dice.below(2 ** dice.below(50)))),
      () => `${dice.whole(18)}.${dice.digits(1 + dice.below(12))}`,
      () => `${dice.whole(2)}.${"0".repeat(dice.below(8))}${dice.digits(1 + dice.below(21))}`,
      () => `${dice.whole(18)}e${dice.below(500) - 250}`,
    )();
  expect(await check("double", numeral, Number)).toBeLessThan(0.01);
});

test("rounds doubles correctly at midpoints and at the ends of the range", SLOW, async () => {
  const nearMidpoint = (dice: Dice) => {
    const shift = dice.below(400) - 200;
    const mantissa = dice.oneIn(10) ? 2n ** 53n - 1n : 2n ** 52n + bits(dice, 52);
    const all = String((2n * mantissa + 1n) * (shift < 0 ? 5n : 2n) ** BigInt(Math.abs(shift)));
    const kept = all.slice(0, 17 + dice.below(8));
    const digits = String(BigInt(kept) + BigInt(dice.below(3) - 1));
    return `${digits[0]}.${digits.slice(1)}e${all.length - kept.length + digits.length - 1 + Math.min(shift, 0)}`;
  };
  const extreme = (dice: Dice) =>
    `${dice.whole(3)}.${dice.digits(1 + dice.below(18))}e${dice.sign()}${260 + dice.below(80)}`;
  expect(await check("double", (dice) => (dice.oneIn(5) ? extreme : nearMidpoint)(dice), Number)).toBeLessThan(0.9);
});

test("reads integers of every length exactly", SLOW, async () => {
  const integer = (dice: Dice) => String(BigInt.asIntN(1 + dice.below(64), bits(dice, 64)));
  expect(await check("bigint", integer, (cell) => exact(BigInt(cell)))).toBeLessThan(0.001);
});

test("reads decimals exactly", SLOW, async () => {
  const decimal = (dice: Dice) => `${dice.sign()}${dice.whole(12)}.${dice.digits(1 + dice.below(6))}`;
  const unscaled = (cell: string) => exact(BigInt(cell.replace(/\.(.*)/, (_, fraction) => fraction.padEnd(6, "0"))));
  expect(await check("decimal(18,6)", decimal, unscaled)).toBe(0);
});

test("reads dates and timestamps as Date does", SLOW, async () => {
  const day = (dice: Dice) => new Date((dice.below(3_650_000) - 719_000) * 864e5).toISOString().slice(0, 10);
  expect(await check("date", day, (cell) => Date.parse(cell) / 864e5)).toBe(0);
  const zone = (dice: Dice) => dice.pick("Z", `${dice.pick("+", "-")}${dice.pair(0, 18)}:${dice.pair(0, 60)}`);
  const moment = (dice: Dice) => new Date(dice.below(16e12) - 8e12).toISOString().replace("Z", zone(dice));
  expect(await check("timestamp", moment, (cell) => Date.parse(cell) * 1000)).toBe(0);
});

test("takes for UTF-8 what TextDecoder does", SLOW, async () => {
  const dice = new Dice(SEED);
  const edges = [
    0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xe1, 0xed, 0xef, 0xf0, 0xf1, 0xf4, 0xf5,
  ];
  const tails = edges.slice(1, 7);
  for (let run = 0; run < COUNT / 20; run++) {
    const tail = () => dice.pick(...(dice.oneIn(8) ? edges : tails));
    const cell = [
      ...Array(dice.below(34)).fill(0x61),
      dice.pick(...edges),
      ...Array.from({ length: dice.below(4) }, tail),
    ];
    const data = Uint8Array.of(0x78, 10, ...cell, ...Array(dice.pick(0, 0, 20)).fill(0x62), 10);
    const { errors, generalCells } = await compare({ data, sample: "x\na\n", options: { verbatim: true } });
    expect(generalCells > 0).toBe(errors.length > 0);
  }
});

test("finds the same evidence in a common spelling as in any other", SLOW, () => {
  const dice = new Dice(SEED);
  const time = () =>
    `${dice.pick(" ", "T")}${dice.pair(0, 25)}:${dice.pair(0, 61)}${dice.pick("", `:${dice.pair(0, 61)}`, ":00.5")}`;
  const zone = () => dice.pick("", "Z", " UTC", `+${dice.pair(0, 20)}`, ` -${dice.pair(0, 20)}:${dice.pair(0, 61)}`);
  for (let run = 0; run < COUNT; run++) {
    const fraction = dice.pick("", dice.pick(".", ",") + dice.digits(dice.below(6)));
    const text = dice.pick(
      `${dice.sign()}${dice.whole(dice.pick(4, 22, 42))}${fraction}${dice.pick("", "", `e${dice.sign()}${dice.digits(dice.below(5))}`)}`,
      `${dice.digits(4)}-${dice.pair(0, 14)}-${dice.pair(0, 33)}${dice.pick("", time() + zone())}`,
    );
    if (evidenceOf(text, {}) !== fullEvidenceOf(text, {})) expect.fail(text);
  }
});
