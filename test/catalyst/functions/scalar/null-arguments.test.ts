import { expect, test } from "vitest";
import { referenceEntries } from "../../../../src/api/reference.js";
import { parseSql } from "../../../../src/catalyst/parser/queries.js";
import { SinterError, sql } from "../../../../src/index.js";

/** The example with one argument as NULL and another inside an aggregate, in each way. */
function variantsOf(query) {
  const [{ value: call }] = parseSql(query).items;
  const places = call.kind === "call" ? call.args.map(({ span }) => span) : [];
  if (places.some((span) => !span)) return [];
  return places.flatMap((isNull) =>
    places
      .filter((other) => other !== isNull)
      .map((aggregated) =>
        [isNull, aggregated]
          .sort((a, b) => b.start - a.start)
          .reduce((text, span) => {
            const written = span === isNull ? "NULL" : `first(${text.slice(span.start, span.end)})`;
            return text.slice(0, span.start) + written + text.slice(span.end);
          }, query),
      ),
  );
}

test("a call that a NULL decides still aggregates if another argument does", () => {
  const scalars = referenceEntries().filter(
    ({ exampleQuery, section }) => !exampleQuery.includes("FROM sample") && section !== "Generators",
  );
  const counts = scalars
    .flatMap(({ exampleQuery }) => variantsOf(exampleQuery))
    .flatMap((query) => {
      try {
        return { query, rows: sql(`${query} FROM range(3)`).numRows };
      } catch (error) {
        if (error instanceof SinterError) return [];
        throw error;
      }
    });
  expect(counts.length).toBeGreaterThan(200);
  expect(counts.filter(({ rows }) => rows !== 1)).toEqual([]);
});
