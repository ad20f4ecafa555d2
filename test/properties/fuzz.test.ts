// Whatever goes in, only a result or a SinterError may come out.

import fc from "fast-check";
import { expect, test } from "vitest";
import { tokenize } from "../../src/catalyst/parser/lexer.js";
import { compile, SinterError, sql } from "../../src/index.js";
import { crc32 } from "../../src/runtime/values/crc32.js";
import { caseCount } from "../support/effort.js";
import { query, SCHEMA } from "./arbitraries.js";

const RUNS = { seed: Number(process.env.SEED ?? 3), numRuns: caseCount(1000, 3000) };
const schemas = { t: SCHEMA };
const rows = [1, 2, 3].map((n) => ({
  k: n % 2,
  g: `g${n}`,
  b: n > 1,
  i: n,
  l: 2n ** 61n,
  x: n,
  y: n * n,
  d: "1.25",
  w: "7",
  day: n,
}));

function refuses(action) {
  try {
    action();
    return false;
  } catch (error) {
    if (error instanceof SinterError) return true;
    throw error;
  }
}

const WORDS =
  `SELECT FROM WHERE GROUP BY HAVING ORDER LIMIT OFFSET WITH AS OVER PARTITION ROWS RANGE BETWEEN AND OR NOT IN IS NULL CASE WHEN
  THEN END DISTINCT ALL FILTER WITHIN INTERVAL DAY TO DATE CUBE GROUPING SETS VALUES WINDOW EXCEPT LIKE ( ) ( ) , , . * - + :: ? :a ; ' \` /* 1 0 1e999 '1'
  t x g day sum rank lag array grouping constructor __proto__ decimal`.split(/\s+/);

test("the SQL parser and analyzer, on queries with tokens dropped, replaced and added", () => {
  const edits = fc.array(
    fc.tuple(
      fc.nat(),
      fc.nat(1),
      fc.option(
        fc.oneof(fc.constantFrom(...WORDS), fc.constantFrom(...WORDS), fc.string({ unit: "binary", maxLength: 3 })),
        { nil: "" },
      ),
    ),
    { minLength: 1, maxLength: 3 },
  );
  let refused = 0;
  fc.assert(
    fc.property(query, edits, (text, changes) => {
      const words = tokenize(text).map(({ start, end }) => text.slice(start, end));
      for (const [at, dropped, word] of changes) words.splice(at % words.length, dropped, word);
      if (refuses(() => sql(words.join(" "), { schemas, tables: { t: rows } }).toText())) refused++;
    }),
    RUNS,
  );
  expect(refused).toBeGreaterThan(RUNS.numRuns / 2);
  expect(refused).toBeLessThan(RUNS.numRuns);
});

test("the SQL parser, on soups of keywords", () => {
  const soup = fc.array(fc.constantFrom(...WORDS), { maxLength: 8 }).map((words) => words.join(" "));
  const starts = fc.constantFrom(
    "",
    "SELECT ",
    "SELECT x FROM ",
    "SELECT sum(x) FROM t GROUP BY ",
    "SELECT sum(x) OVER (",
    "SELECT day + INTERVAL ",
  );
  fc.assert(
    fc.property(
      starts,
      soup,
      (start, rest) => typeof refuses(() => sql(start + rest, { schemas, tables: { t: rows } })) === "boolean",
    ),
    RUNS,
  );
});

test("the state decoder, on damaged bytes whose checksum has been made right again", () => {
  const text = `SELECT g, regr_slope(y, x), sum(l), min(w), count(DISTINCT k), first(b), collect_list(day), mode(g), median(x), percentile(x, 0.5, i),
    listagg(g) WITHIN GROUP (ORDER BY x), approx_percentile(y, 0.5), approx_count_distinct(i) FROM t GROUP BY g`;
  const plan = compile(text, { schemas });
  const bytes = plan.createState().update(rows).serialize();
  const before = plan.run({ t: rows }).toText();
  const tablesStart = Buffer.from(bytes).indexOf("groups") - 8;
  const edits = fc.array(
    fc.tuple(fc.integer({ min: tablesStart, max: bytes.length - 5 }), fc.oneof(fc.nat(25), fc.nat(255))),
    { minLength: 1, maxLength: 2 },
  );
  fc.assert(
    fc.property(edits, (changes) => {
      const damaged = bytes.slice();
      for (const [at, byte] of changes) damaged[at] = byte;
      new DataView(damaged.buffer).setUint32(bytes.length - 4, crc32(damaged.subarray(0, -4)), true);
      const state = plan.createState().update(rows);
      if (refuses(() => state.merge(damaged))) expect(state.result().toText()).toEqual(before);
      else refuses(() => state.update(rows).result().toRows());
    }),
    RUNS,
  );
});
