import { expect, test } from "vitest";
import { REPLACE_RUNTIME } from "../../../src/catalyst/optimizer/replace-runtime.js";
import { rewrite } from "./rewrite.js";

test("an aggregate without slots becomes what it stands for", () => {
  const query = "SELECT regr_count(y, x), regr_avgy(y, x) FILTER (WHERE a > 0) FROM t";
  expect(rewrite(REPLACE_RUNTIME, query)).toMatchInlineSnapshot(`
    "Output [regr_count(y, x): #7 bigint, regr_avgy(y, x) FILTER (WHERE (a > 0)): #8 double]
    Project [regr_count#5 AS column#7, regr_avgy#6 AS column#8]
    Aggregate by []
      regr_count(y#4, x#3) AS regr_count#5
      regr_avgy(y#4, x#3) FILTER (WHERE (a#1 > 0)) AS regr_avgy#6
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- becomes --
    Output [regr_count(y, x): #7 bigint, regr_avgy(y, x) FILTER (WHERE (a > 0)): #8 double]
    Project [regr_count#5 AS column#7, regr_avgy#6 AS column#8]
    Aggregate by []
      count(y#4, x#3) AS regr_count#5
      avg(CASE WHEN ((y#4 IS NOT NULL) AND (x#3 IS NOT NULL)) THEN y#4 ELSE NULL END) FILTER (WHERE (a#1 > 0)) AS regr_avgy#6
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]"
  `);
});

test("one with DISTINCT stays", () => {
  const query = "SELECT regr_avgy(DISTINCT y, x) FROM t";
  expect(rewrite(REPLACE_RUNTIME, query)).toMatchInlineSnapshot(`
    "Output [regr_avgy(DISTINCT y, x): #6 double]
    Project [regr_avgy#5 AS column#6]
    Aggregate by []
      regr_avgy(DISTINCT y#4, x#3) AS regr_avgy#5
    Scan t [g#0 string, a#1 int, b#2 int, x#3 double, y#4 double]
    -- stays --"
  `);
});
