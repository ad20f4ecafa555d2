import { expect, test } from "vitest";
import { sql } from "../../../src/index.js";
import { SortedTable } from "../../../src/runtime/groups/sorted-table.js";
import { patch } from "../../properties/watch.js";
import { ENGINES } from "../../support/engines.js";

const ascending = Array.from({ length: 6000 }, (_, row) => (Math.floor(row / 3) - 1000) * 70_000_001);

const CASES = {
  "that ascend across 32 bits": [ascending, true],
  "of which one comes again late": [[...ascending, ascending[7], 2 ** 50], false],
  "that end in NULL": [[...ascending, null, null], false],
  "that descend": [ascending.toReversed(), false],
};

test.each(ENGINES.flatMap((engine) => Object.keys(CASES).map((name) => [name, engine])))(
  "keys %s are grouped, %s",
  (name, engine) => {
    const [k, staysSorted] = CASES[name];
    const fits = [];
    patch(
      SortedTable.prototype,
      "insert",
      (original) =>
        function (this: SortedTable, ...args) {
          const rows = original.apply(this, args);
          fits.push(rows !== undefined);
          return rows;
        },
    );
    const expected = new Map();
    for (const [row, key] of k.entries()) {
      const { n, least } = expected.get(key) ?? { n: 0, least: row };
      expected.set(key, { k: key, n: n + 1, least });
    }

    const tables = { t: { k, row: [...k.keys()] } };
    const query = "SELECT k, count(*) AS n, min(row) AS least FROM t GROUP BY k";
    expect(sql(query, { tables, schemas: { t: "k bigint, row int" }, engine }).toRows()).toEqual([
      ...expected.values(),
    ]);
    expect(fits.at(-1)).toBe(staysSorted);
  },
);
