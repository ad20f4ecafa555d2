// Whether compile time grows in step with the query: from its text to its result on a small table.
import { keyedPoints } from "../data/points.js";
import { Duck } from "../engines/duckdb.js";
import { loadSinter, resultCells, sinterTable } from "../engines/sinter.js";
import { race } from "../harness/race.js";
import { type Figures, scaled, type Workload } from "../harness/workload.js";
import { grouped } from "./question.js";

const SIZES = { "sinter 100": 100, "sinter 1,000": 1000 };
const CALLS = ["sum(#)", "avg(#)", "max(#)", "stddev(#)", "regr_slope(#, x)"];

/** Each turn moves the constants too little to change the answer, and enough that no compiled code is reused. */
function queryOf(aggregates: number, turn: number): string {
  const outputs = Array.from({ length: aggregates }, (_, at) => {
    const call = CALLS[at % CALLS.length].replace("#", `y * ${at + 2 + turn * 1e-12}e0`);
    return `${call} AS a${at}`;
  });
  return grouped("k", outputs.join(", "));
}

export const COMPILE_GROWTH: Workload = {
  name: "scaling/compile",
  title: "A new query on 100 rows, by its number of aggregates",
  targets: [{ figure: "sinter 1,000", over: "sinter 100", atMost: 15 }],
  async measure(settings) {
    const data = keyedPoints("dense", 100, 4);
    const [duck, { sql }] = [await Duck.load(data), await loadSinter(settings)];
    const options = { tables: { t: sinterTable(data) }, engine: "compiled" } as const;
    const figures: Figures = {};
    // The larger goes first. On a cold compiler the smaller would be slow, which would flatter the ratio.
    for (const [name, size] of Object.entries(SIZES).toReversed()) {
      const aggregates = scaled(size, settings);
      let turn = 0;
      const contender = { run: () => sql(queryOf(aggregates, turn++), options), answer: resultCells };
      Object.assign(
        figures,
        await race({ [name]: () => contender }, await duck.reference(queryOf(aggregates, 0)), settings),
      );
    }
    return figures;
  },
};
