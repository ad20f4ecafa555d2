// Users' own aggregates, and plans shipped as standalone modules.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sinter from "../../src/index.js";
import { keyedPoints, points } from "../data/points.js";
import { arqueroContender } from "../engines/arquero.js";
import { Duck } from "../engines/duckdb.js";
import { builtFile, loadSinter, resultCells, sinterContender, sinterTable } from "../engines/sinter.js";
import type { Cells } from "../harness/answers.js";
import { race } from "../harness/race.js";
import { fasterThan, NEAR_THE_LOOP, scaled, type Workload } from "../harness/workload.js";
import { loopContender } from "../loops/contender.js";
import { slopeLoop, weightedMeanLoop } from "../loops/formulas.js";
import { regressionQuery } from "./queries.js";

type ArqueroState = Record<string, number>;

/** One formula of y and x, written for each engine. */
interface Formula {
  readonly duckdb: string;
  define(sinter: typeof Sinter): Sinter.Aggregate;
  loop(y: Float64Array, x: Float64Array): Cells;
  readonly arquero: {
    init(state: ArqueroState): void;
    add(state: ArqueroState, y: number, x: number): void;
    value(state: ArqueroState): number;
  };
}

const WEIGHTED_MEAN: Formula = {
  duckdb: "sum(y * x) / sum(x)",
  define: ({ defineAggregate }) =>
    defineAggregate({
      name: "custom",
      inputs: { x: "double", w: "double" },
      buffer: { sum: 0, weight: 0 },
      update: (b, { x, w }) => ({ sum: b.sum + x * w, weight: b.weight + w }),
      merge: (a, b) => ({ sum: a.sum + b.sum, weight: a.weight + b.weight }),
      evaluate: (b) => (b.weight === 0 ? null : b.sum / b.weight),
    }),
  loop: weightedMeanLoop,
  arquero: {
    init: (state) => Object.assign(state, { total: 0, weight: 0 }),
    add(state, value, weight) {
      state.total += value * weight;
      state.weight += weight;
    },
    value: (state) => state.total / state.weight,
  },
};

const SLOPE: Formula = {
  duckdb: "regr_slope(y, x)",
  define: ({ defineAggregate }) =>
    defineAggregate({
      name: "custom",
      inputs: { y: "double", x: "double" },
      buffer: { n: 0, meanX: 0, meanY: 0, sxx: 0, sxy: 0 },
      update: (b, { y, x }) => {
        const n = b.n + 1;
        const deltaX = x - b.meanX;
        const meanX = b.meanX + deltaX / n;
        const meanY = b.meanY + (y - b.meanY) / n;
        return { n, meanX, meanY, sxx: b.sxx + deltaX * (x - meanX), sxy: b.sxy + deltaX * (y - meanY) };
      },
      merge: (a, b) => {
        const n = a.n + b.n;
        const share = n === 0 ? 0 : b.n / n;
        const deltaX = b.meanX - a.meanX;
        const deltaY = b.meanY - a.meanY;
        return {
          n,
          meanX: a.meanX + deltaX * share,
          meanY: a.meanY + deltaY * share,
          sxx: a.sxx + b.sxx + deltaX * deltaX * a.n * share,
          sxy: a.sxy + b.sxy + deltaX * deltaY * a.n * share,
        };
      },
      evaluate: (b) => (b.sxx === 0 ? null : b.sxy / b.sxx),
    }),
  loop: slopeLoop,
  arquero: {
    init: (state) => Object.assign(state, { n: 0, meanX: 0, meanY: 0, sxx: 0, sxy: 0 }),
    add(state, y, x) {
      const deltaX = x - state.meanX;
      state.n += 1;
      state.meanX += deltaX / state.n;
      state.meanY += (y - state.meanY) / state.n;
      state.sxx += deltaX * (x - state.meanX);
      state.sxy += deltaX * (y - state.meanY);
    },
    value: (state) => state.sxy / state.sxx,
  },
};

const userAggregate = (name: string, title: string, formula: Formula): Workload => ({
  name,
  title,
  targets: [{ ...NEAR_THE_LOOP, atMost: 1.3 }, fasterThan("arquero", 10)],
  async measure(settings) {
    const data = points(scaled(10e6, settings));
    const duck = await Duck.load(data);
    const aggregates = [formula.define(await loadSinter(settings))];
    const entrants = {
      sinter: () => sinterContender(settings, "SELECT custom(y, x) FROM t", sinterTable(data), { aggregates }),
      loop: () => loopContender(() => formula.loop(data.y.values as Float64Array, data.x.values as Float64Array)),
      async arquero() {
        const { addAggregateFunction } = await import("arquero");
        const definition = { create: () => formula.arquero, param: [2, 0] };
        addAggregateFunction("custom", definition as unknown as Parameters<typeof addAggregateFunction>[1]);
        return arqueroContender(data, { value: "d => op.custom(d.y, d.x)" });
      },
    };
    return race(entrants, await duck.reference(`SELECT ${formula.duckdb} FROM t`), settings);
  },
});

const STANDALONE_MODULE: Workload = {
  name: "custom/module",
  title: "The four by 100 keys as a standalone module",
  targets: [{ figure: "module", over: "sinter", atMost: 1.2 }],
  async measure(settings) {
    const data = keyedPoints("dense", scaled(10e6, settings), 100);
    const [query, tables] = [regressionQuery({ isGrouped: true }), { t: sinterTable(data) }];
    const entrants = {
      sinter: () => sinterContender(settings, query, tables.t),
      async module() {
        const { code } = (await loadSinter(settings)).compileModule(query, { tables });
        const path = join(settings.scratch, "plan.mjs");
        const resolved = (_: string, entry: string): string => JSON.stringify(builtFile(settings, entry));
        writeFileSync(path, code.replaceAll(/"(sinter\/runtime[^"]*)"/g, resolved));
        const plan: Pick<Sinter.Plan, "run"> = await import(pathToFileURL(path).href);
        return { run: () => plan.run(tables), answer: resultCells };
      },
    };
    return race(entrants, await (await Duck.load(data)).reference(query), settings);
  },
};

export const CUSTOM = [
  userAggregate("custom/weighted-mean", "A user's weighted mean", WEIGHTED_MEAN),
  userAggregate("custom/slope", "A user's slope", SLOPE),
  STANDALONE_MODULE,
];
