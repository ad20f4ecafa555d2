// Growth with the rows and with the groups.
import { setTimeout } from "node:timers/promises";
import { type KeyKind, keyedPoints } from "../data/points.js";
import { Duck } from "../engines/duckdb.js";
import { loadSinter, resultCells, sinterContender, sinterTable } from "../engines/sinter.js";
import { checkAnswer } from "../harness/answers.js";
import { collectGarbage, race } from "../harness/race.js";
import { type Figures, scaled, type Workload } from "../harness/workload.js";
import { regressionQuery } from "./queries.js";

const QUERY = regressionQuery({ isGrouped: true });
const KEY_COUNT = 10_000;
/** For answers that are not timed. */
const ALL_CORES = 2;

const growth = (kind: KeyKind): Workload => ({
  name: `scaling/${kind}`,
  title: `The four by 10,000 ${kind} keys, 1M to 100M rows`,
  targets: [{ figure: "sinter 100M", over: "sinter 1M", atMost: 1.5 }],
  async measure(settings) {
    const figures: Figures = {};
    for (const millions of [1, 10, 100]) {
      const [name, rows] = [`sinter ${millions}M`, scaled(millions * 1e6, settings)];
      const data = keyedPoints(kind, rows, KEY_COUNT);
      const reference = await (await Duck.load(data, ALL_CORES)).reference(QUERY);
      const entrants = { [name]: () => sinterContender(settings, QUERY, sinterTable(data)) };
      const { [name]: time } = await race(entrants, reference, settings);
      if (typeof time === "object") figures[name] = { value: (time.value * 1e6) / rows, unit: "ns/row" };
    }
    return figures;
  },
});

const MANY_GROUPS: Workload = {
  name: "scaling/20m-groups",
  title: "20M rows in 20M groups, one run",
  targets: [],
  async measure(settings) {
    const rows = scaled(20e6, settings);
    const data = keyedPoints("unique", rows, rows);
    const { run } = await sinterContender(settings, QUERY, sinterTable(data));
    const start = performance.now();
    const result = await run();
    const value = performance.now() - start;
    checkAnswer("sinter", resultCells(result), await (await Duck.load(data, ALL_CORES)).reference(QUERY));
    return { sinter: { value, unit: "ms" } };
  },
};

async function retainedBytes(): Promise<number> {
  // Array buffers are swept in the background after a collection.
  for (let pass = 0; pass < 3; pass++) {
    collectGarbage();
    await setTimeout(50);
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const KINDS_WEIGHED = ["dense", "sparse", "bigint"] as const;

const GROUP_BYTES: Workload = {
  name: "scaling/group-bytes",
  title: "Memory a group, the four by 1M keys",
  targets: KINDS_WEIGHED.map((kind) => ({ figure: `sinter ${kind}`, atMost: 120 })),
  async measure(settings) {
    const { compile } = await loadSinter(settings);
    // All inputs and states are kept to the end, so that nothing freed offsets a state's growth.
    const cases = KINDS_WEIGHED.map((kind) => {
      const data = keyedPoints(kind, scaled(5e6, settings), scaled(1e6, settings));
      const table = sinterTable(data);
      const plan = compile(QUERY, { tables: { t: table }, bigint: true });
      return { kind, data, table, state: plan.createState(), bytes: 0 };
    });
    for (const entry of cases) {
      const before = await retainedBytes();
      entry.state.update(entry.table);
      entry.bytes = (await retainedBytes()) - before;
    }
    const figures: Figures = {};
    for (const { kind, data, state, bytes } of cases) {
      const result = state.result();
      checkAnswer("sinter", resultCells(result), await (await Duck.load(data, ALL_CORES)).reference(QUERY));
      figures[`sinter ${kind}`] = { value: bytes / result.numRows, unit: "B" };
    }
    return figures;
  },
};

export const SCALING = [
  ...(["sparse", "sorted", "skewed", "colliding"] as const).map(growth),
  MANY_GROUPS,
  GROUP_BYTES,
];
