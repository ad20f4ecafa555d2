// Memory that a run shares with its caller, or with another run, must not change an answer.
import * as arrow from "apache-arrow";
import { expect, test } from "vitest";
import { compile, defineAggregate, sql } from "../../src/index.js";
import { ENGINES, rowsOf } from "../support/engines.js";

test.each(ENGINES)("a Buffer that is filled again for each batch, %s", (engine) => {
  function* batches() {
    const x = Buffer.alloc(2);
    for (const first of [0, 2, 4]) {
      x.set([first, first + 1]);
      yield { x };
    }
  }
  const result = sql("SELECT x FROM t ORDER BY x", { tables: { t: batches() }, engine });
  expect(result.toRows().map(({ x }) => x)).toEqual([0, 1, 2, 3, 4, 5]);
});

test("an Arrow dictionary that is written to between two queries", () => {
  const t = new arrow.Table({ k: arrow.vectorFromArray(["a", "b", "a"]) });
  const keys = () => rowsOf("SELECT DISTINCT k FROM t ORDER BY k", { tables: { t } }).flat();
  expect(keys()).toEqual(["a", "b"]);
  t.getChild("k").set(1, "z");
  expect(keys()).toEqual(["a", "z"]);
});

test("rows that hold only arrays go inside another array", () => {
  const rows = [{ a: [1, 2] }, { a: [3] }];
  const options = { tables: { t: [rows] }, schemas: { t: "a array<double>" } };
  expect(rowsOf("SELECT count(*), sum(size(a)) FROM t", options)).toEqual([["2", "3"]]);
});

test.each(["", "GROUP BY k"].flatMap((grouping) => ENGINES.map((engine) => [grouping, engine])))(
  "an aggregate that runs its own plan again: %s %s",
  (grouping, engine) => {
    let isInside = false;
    const again = defineAggregate({
      name: "again",
      inputs: { x: "double" },
      returns: "double",
      create: () => 0,
      update: (total, { x }) => {
        if (!isInside) {
          isInside = true;
          plan.run({ t: { k: Int32Array.of(1, 2, 3, 4, 5, 6), x: new Float64Array(6).fill(9) } });
          isInside = false;
        }
        return total + x;
      },
      merge: (a, b) => a + b,
      evaluate: (total) => total,
    });
    const plan = compile(`SELECT again(x) AS a, sum(x) AS s FROM t WHERE x > 2 ${grouping}`, {
      schemas: { t: "k int, x double" },
      aggregates: [again],
      engine,
    });
    const t = { k: new Int32Array(6), x: Float64Array.of(0, 1, 2, 3, 4, 5) };
    expect(plan.run({ t }).toRows()).toEqual([{ a: 12, s: 12 }]);
  },
);
