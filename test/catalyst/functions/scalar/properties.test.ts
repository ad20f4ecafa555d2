// The hand-written runtime functions, each against a slower and plainer way to the same answer.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as bits from "../../../../src/runtime/functions/bitwise.js";
import { like } from "../../../../src/runtime/functions/like.js";
import { roundDouble } from "../../../../src/runtime/functions/rounding.js";
import { splitPart, substring } from "../../../../src/runtime/functions/strings.js";
import { remember } from "../../../../src/runtime/values/cache.js";
import { civilDate, epochDays } from "../../../../src/runtime/values/calendar.js";
import { decimalToDouble, doubleToDecimal } from "../../../../src/runtime/values/casts.js";
import { exact, floorDivide, quotientExact } from "../../../../src/runtime/values/exact.js";

const check = (property) => fc.assert(property, { seed: 4, numRuns: 2000 });
const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 });
const long = fc.oneof(
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.bigInt(-(2n ** 53n), 2n ** 53n),
  fc.bigInt(-99n, 99n),
);

test("the calendar agrees with Date", () => {
  check(
    fc.property(fc.oneof(fc.integer({ min: -1e8, max: 1e8 }), fc.integer({ min: -800_000, max: 50_000 })), (days) => {
      const date = new Date(days * 86_400_000);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect(civilDate(days)).toEqual({ year, month, day });
      expect(epochDays(year - 2, month + 24, day)).toBe(days);
    }),
  );
});

test("LIKE agrees with a regular expression", () => {
  check(
    fc.property(textOf("a", "b", "😀", "\n"), textOf("a", "b", "😀", "%", "%", "_"), (text, pattern) => {
      const expression = new RegExp(`^${pattern.replaceAll("%", ".*").replaceAll("_", ".")}$`, "su");
      expect(like(text, pattern, "\\")).toBe(expression.test(text));
    }),
  );
});

test("substring and split_part agree with arrays", () => {
  check(
    fc.property(textOf("a", ",", "😀"), fc.integer({ min: 1, max: 9 }), fc.nat(9), (text, position, length) => {
      expect(substring(text, position, length)).toBe([...text].splice(position - 1, length).join(""));
      expect(splitPart(text, ",", position)).toBe(text.split(",")[position - 1] ?? "");
      expect(splitPart(text, ",,", -position)).toBe(text.split(",,").at(-position) ?? "");
    }),
  );
});

test("rounding a double agrees with rounding its digits", () => {
  const nearTies = fc.integer().map((thousandths) => thousandths / 1000);
  check(
    fc.property(fc.oneof(nearTies, fc.double({ min: -1e18, max: 1e18, noNaN: true })), fc.nat(18), (x, scale) => {
      expect(roundDouble(x, scale, false)).toBe(decimalToDouble(doubleToDecimal(x, 38, scale), scale));
    }),
  );
});

test("64-bit operators agree with BigInt", () => {
  check(
    fc.property(long, long, fc.integer({ min: -70, max: 70 }), (a, b, count) => {
      const [x, y, shift] = [exact(a), exact(b), BigInt(count & 63)];
      const wrapped = (value: bigint) => exact(BigInt.asIntN(64, value));
      expect([bits.andBigint(x, y), bits.orBigint(x, y), bits.xorBigint(x, y)]).toEqual(
        [a & b, a | b, a ^ b].map(exact),
      );
      expect(bits.shiftLeftBigint(x, count)).toBe(wrapped(a << shift));
      expect(bits.shiftRightBigint(x, count)).toBe(wrapped(a >> shift));
      expect(bits.shiftRightUnsignedBigint(x, count)).toBe(wrapped(BigInt.asUintN(64, a) >> shift));
      if (b !== 0n) expect(quotientExact(x, y)).toBe(exact(a / b));
      if (b > 0n) expect(floorDivide(x, y)).toBe(exact((a - (((a % b) + b) % b)) / b));
    }),
  );
});

test("a cache stays small", () => {
  const cache = new Map<string, number>();
  for (let key = 0; key < 10_000; key++) expect(remember(cache, String(key), Number)).toBe(key);
  expect(cache.size).toBeLessThanOrEqual(256);
});
