import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { caseCount } from "../support/effort.js";
import { ENGINES } from "../support/engines.js";
import { mergeableQuery, SCHEMA, tameRows } from "./arbitraries.js";

function expectClose(actual, expected) {
  const [rows, expectedRows] = [actual.toText(), expected.toText()];
  const isClose = (cell, row, column) => {
    const wanted = expectedRows[row]?.[column];
    return (
      expected.schema[column].type === "double" &&
      cell !== null &&
      wanted !== null &&
      Math.abs(cell - wanted) <= 1e-8 * (1 + Math.abs(wanted))
    );
  };
  expect(
    rows.map((cells, row) =>
      cells.map((cell, column) => (isClose(cell, row, column) ? expectedRows[row][column] : cell)),
    ),
  ).toEqual(expectedRows);
}

test("any split into partitions, empty ones included, merges to the same answer", () => {
  const cuts = fc.array(fc.nat(40), { maxLength: 5 }).map((points) => [0, ...points.sort((a, b) => a - b), 40]);
  fc.assert(
    fc.property(mergeableQuery, tameRows, cuts, fc.boolean(), (text, rows, points, fromTheRight) => {
      const plans = ENGINES.map((engine) => compile(text, { schemas: { t: SCHEMA }, engine }));
      const whole = plans[0].run({ t: rows });
      const parts = (planAt) =>
        points.slice(1).map((end, at) => planAt(at).createState().update(rows.slice(points[at], end)));
      const fold = (states, send) =>
        fromTheRight
          ? states.reduceRight((later, state) => state.merge(send(later)))
          : states.reduce((state, later) => state.merge(send(later)));

      const merged = fold(
        parts(() => plans[0]),
        (state) => state,
      ).result();
      expectClose(merged, whole);
      // Through bytes, and from one engine to the other, not a bit changes.
      expect(
        fold(
          parts((at) => plans[at % 2]),
          (state) => state.serialize(),
        )
          .result()
          .toText(),
      ).toEqual(merged.toText());
    }),
    { seed: Number(process.env.SEED ?? 2), numRuns: caseCount(100, 400) },
  );
});
