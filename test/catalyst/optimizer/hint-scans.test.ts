import { expect, test } from "vitest";
import { HINT_SCANS } from "../../../src/catalyst/optimizer/hint-scans.js";
import { scanHints } from "../../../src/catalyst/planner/scan-hints.js";
import { plansAround } from "./rewrite.js";

/** The comparisons that the scan may hold against statistics, before the rule and after it. Plans print no hints. */
function conjunctsAround(query) {
  const { before, after } = plansAround(HINT_SCANS, query);
  return [before, after].map(({ pipelines: [pipeline] }) => {
    const { takesHints, columns } = pipeline.source;
    if (!takesHints) return [];
    const { conjuncts } = scanHints({ kernel() {} }, pipeline, columns.length);
    return conjuncts.map(({ column, test, values }) => `${columns[column].field.name} ${test} ${values}`);
  });
}

test("a scan learns of the filter after it", () => {
  expect(conjunctsAround("SELECT b FROM t WHERE a > 1")).toEqual([[], ["a > 1"]]);
});

test("it learns nothing that follows a condition that can fail", () => {
  expect(conjunctsAround("SELECT b FROM t WHERE b < 5 AND 1 / b > 0 AND a > 1")).toEqual([[], ["b < 5"]]);
});
