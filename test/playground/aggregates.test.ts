import { expect, test } from "vitest";
import { readAggregates } from "../../playground/worker/aggregates.js";
import { problemOf } from "../../playground/worker/problems.js";
import { sql } from "../../src/index.js";

const TEXT = `defineAggregate({
  name: "top", inputs: { x: "double" }, buffer: { most: -Infinity },
  update(b, { x }) { return { most: Math.max(b.most, x) }; },
  merge: function (a, b) { return { most: Math.max(a.most, b.most) }; },
  evaluate: (b) => b.most,
});
defineAggregate({ name: "spread", inputs: { x: "double" }, result: "max(x) - min(x)" });`;

test("reads several definitions, of any form", () => {
  const result = sql("SELECT top(x), spread(x) FROM VALUES (-7), (-2) AS v(x)", { aggregates: readAggregates(TEXT) });
  expect(result.toText()).toEqual([["-2.0", "5.0"]]);
  expect(readAggregates("// none")).toEqual([]);
});

test("says that an imperative aggregate is not for the playground", () => {
  expect(() => readAggregates("defineAggregate({ create: () => [] })")).toThrow("Keep its state in a buffer");
});

test.each([
  ["b.most, x)", "b.most, z)", "z"],
  ["=> b.most", "=> other", "other"],
  ["min(x)", "min(why)", "why"],
  ["-Infinity", "lowest()", "lowest()"],
  ['name: "top"', "...rest", "...rest"],
  ["defineAggregate", "let q; defineAggregate", "let q;"],
  ["evaluate:", "evaluat:", "defineAggregate"],
])("places the error when %s becomes %s", (from, to, fragment) => {
  const aggregates = TEXT.replace(from, to);
  expect.assertions(1);
  try {
    readAggregates(aggregates);
  } catch (error) {
    const start = aggregates.indexOf(fragment);
    const { place } = problemOf(error, { aggregates }, ["aggregates"]);
    expect(place).toEqual({ editor: "aggregates", from: start, to: start + fragment.length });
  }
});
