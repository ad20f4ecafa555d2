import { expect, test } from "vitest";
import { SHARE_BUFFERS } from "../../../src/catalyst/optimizer/share-buffers.js";
import { rewrite } from "./rewrite.js";

test("aggregates of the same rows share their slots", () => {
  const query = "SELECT var_pop(x), stddev(x) FROM t";
  expect(rewrite(SHARE_BUFFERS, query)).toMatchInlineSnapshot(`
    "Pipeline 1
      Scan t [x#0 double]
      Aggregate
        slot 0: n double of [x#0] where (x#0 IS NOT NULL), for var_pop
        slot 1: mean double of [x#0] where (x#0 IS NOT NULL), for var_pop
        slot 2: m2 double of [x#0] where (x#0 IS NOT NULL), for var_pop
        slot 3: n double of [x#0] where (x#0 IS NOT NULL), for stddev
        slot 4: mean double of [x#0] where (x#0 IS NOT NULL), for stddev
        slot 5: m2 double of [x#0] where (x#0 IS NOT NULL), for stddev
    Pipeline 2
      Output of pipeline 1
    -- becomes --
    Pipeline 1
      Scan t [x#0 double]
      Aggregate
        slot 0: n double of [x#0] where (x#0 IS NOT NULL), for var_pop, stddev
        slot 1: mean double of [x#0] where (x#0 IS NOT NULL), for var_pop, stddev
        slot 2: m2 double of [x#0] where (x#0 IS NOT NULL), for var_pop, stddev
    Pipeline 2
      Output of pipeline 1"
  `);
});

test("those that skip other rows do not", () => {
  const query = "SELECT count(x), count(y), count(x) FILTER (WHERE a > 0) FROM t";
  expect(rewrite(SHARE_BUFFERS, query)).toMatchInlineSnapshot(`
    "Pipeline 1
      Scan t [a#0 int, x#1 double, y#2 double]
      Aggregate
        slot 0: n double of [x#1] where (x#1 IS NOT NULL), for count
        slot 1: n double of [y#2] where (y#2 IS NOT NULL), for count
        slot 2: n double of [x#1] where ((a#0 > 0) AND (x#1 IS NOT NULL)), for count
    Pipeline 2
      Output of pipeline 1
    -- stays --"
  `);
});
