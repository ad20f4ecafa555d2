// An array of plain objects, from the array to an array of result objects. AlaSQL has no covariance, so the
// aggregates are the everyday ones.
import { plainValues } from "../data/dataset.js";
import { keyedPoints } from "../data/points.js";
import { Duck } from "../engines/duckdb.js";
import { loadSinter } from "../engines/sinter.js";
import { cellsOfRows } from "../harness/answers.js";
import { type Contender, race } from "../harness/race.js";
import { fasterThan, scaled, type Workload } from "../harness/workload.js";

interface Point {
  readonly k: string;
  readonly x: number;
  readonly y: number;
}

const queryOn = (table: string): string => `SELECT k, SUM(x) AS a, AVG(y) AS b, COUNT(*) AS c FROM ${table} GROUP BY k`;

function mapLoop(rows: readonly Point[]): object[] {
  const groups = new Map<string, { sumX: number; sumY: number; count: number }>();
  for (let at = 0; at < rows.length; at++) {
    const { k, x, y } = rows[at];
    const group = groups.get(k);
    if (group === undefined) groups.set(k, { sumX: x, sumY: y, count: 1 });
    else {
      group.sumX += x;
      group.sumY += y;
      group.count++;
    }
  }
  return Array.from(groups, ([k, { sumX, sumY, count }]) => ({ k, a: sumX, b: sumY / count, c: count }));
}

const giving = (run: () => object[]): Contender<object[]> => ({ run, answer: cellsOfRows });

export const OBJECTS: Workload = {
  name: "objects/grouped",
  title: "1M objects: sum, mean and count by 100 strings",
  targets: [fasterThan("alasql", 5), fasterThan("arquero", 5), { figure: "sinter", over: "loop", atMost: 1.5 }],
  async measure(settings) {
    const data = keyedPoints("dictionary", scaled(1e6, settings), 100);
    const rows = plainValues(data.k).map((k, at) => ({ k, x: data.x.values[at], y: data.y.values[at] }) as Point);
    const entrants = {
      async sinter() {
        const { sql } = await loadSinter(settings);
        return giving(() => sql(queryOn("t"), { tables: { t: rows } }).toRows());
      },
      async alasql() {
        const alasql = (await import("alasql")).default as unknown as (query: string, params: unknown[]) => object[];
        return giving(() => alasql(queryOn("?"), [rows]));
      },
      async arquero() {
        const { from, op } = await import("arquero");
        const outputs = { a: op.sum("x"), b: op.mean("y"), c: op.count() };
        return giving(() => from(rows).groupby("k").rollup(outputs).objects());
      },
      loop: () => giving(() => mapLoop(rows)),
    };
    return race(entrants, await (await Duck.load(data)).reference(queryOn("t")), settings);
  },
};
