import { expect, test } from "vitest";
import { NARROW_ROWS } from "../../../src/catalyst/optimizer/narrow-rows.js";
import { rewrite } from "./rewrite.js";

test("two means have one count until a NULL comes", () => {
  const query = "SELECT avg(x), avg(y) FROM t GROUP BY g";
  expect(rewrite(NARROW_ROWS, query)).toMatchInlineSnapshot(`
    "Pipeline 1
      Scan t [g#0 string, x#1 double, y#2 double]
      Aggregate by [g#0]
        slot 0: n double of [x#1] where (x#1 IS NOT NULL), for avg
        slot 1: sum double of [x#1] where (x#1 IS NOT NULL), for avg
        slot 2: n double of [y#2] where (y#2 IS NOT NULL), for avg
        slot 3: sum double of [y#2] where (y#2 IS NOT NULL), for avg
    Pipeline 2
      Output of pipeline 1
      Project [avg#1, avg#2]
    -- becomes --
    Pipeline 1
      Scan t [g#0 string, x#1 double, y#2 double]
      Aggregate by [g#0]
        slot 0: n double of [x#1] where (x#1 IS NOT NULL), for avg
        slot 1: sum double of [x#1] where (x#1 IS NOT NULL), for avg
        slot 2: n double of [y#2] where (y#2 IS NOT NULL), for avg
        slot 3: sum double of [y#2] where (y#2 IS NOT NULL), for avg
        until a NULL comes, 3 slots stand for these
    Pipeline 2
      Output of pipeline 1
      Project [avg#1, avg#2]"
  `);
});

test("without groups there is one row, which gains nothing", () => {
  const query = "SELECT avg(x), avg(y) FROM t";
  expect(rewrite(NARROW_ROWS, query)).toMatchInlineSnapshot(`
    "Pipeline 1
      Scan t [x#0 double, y#1 double]
      Aggregate
        slot 0: n double of [x#0] where (x#0 IS NOT NULL), for avg
        slot 1: sum double of [x#0] where (x#0 IS NOT NULL), for avg
        slot 2: n double of [y#1] where (y#1 IS NOT NULL), for avg
        slot 3: sum double of [y#1] where (y#1 IS NOT NULL), for avg
    Pipeline 2
      Output of pipeline 1
    -- stays --"
  `);
});
