// The regression aggregates in memory: ungrouped, by each kind of key, and on two threads.
import { type Dataset, plainValues } from "../data/dataset.js";
import { type KeyKind, keyedPoints, points } from "../data/points.js";
import { arqueroContender } from "../engines/arquero.js";
import { Duck } from "../engines/duckdb.js";
import { duckdbWasmContender } from "../engines/duckdb-wasm.js";
import { polarsContender } from "../engines/polars.js";
import { inSharedMemory, sinterContender, sinterTable } from "../engines/sinter.js";
import { sparkEntrant } from "../engines/spark.js";
import type { Cells } from "../harness/answers.js";
import { type Entrants, race } from "../harness/race.js";
import { fasterThan, NEAR_THE_LOOP, type Settings, scaled, type Workload } from "../harness/workload.js";
import { loopContender } from "../loops/contender.js";
import { directLoop, hashLoop } from "../loops/grouped.js";
import { bareRead } from "../loops/read.js";
import { fourLoop, nineLoop } from "../loops/ungrouped.js";
import { arqueroRegression, polarsRegression, regressionQuery } from "./queries.js";

interface Case {
  readonly key?: KeyKind;
  readonly hasManyKeys?: boolean;
  readonly hasNulls?: boolean;
  readonly allNine?: boolean;
  /** sinter gets the dictionary's strings in a plain array. */
  readonly hasPlainStrings?: boolean;
  readonly hasSlowPeers?: boolean;
  readonly threads?: number;
}

function handWritten({ key, allNine }: Case, data: Dataset, keyCount: number): Cells {
  if (key === undefined) return allNine ? nineLoop(data) : fourLoop(data);
  return key === "dense" || key === "dictionary" ? directLoop(data, keyCount) : hashLoop(data);
}

async function measure(work: Case, settings: Settings) {
  const { key, hasManyKeys, hasNulls, hasPlainStrings, hasSlowPeers, threads = 1 } = work;
  const rows = scaled(10e6, settings);
  const keyCount = hasManyKeys ? scaled(1e6, settings) : 100;
  const data = key ? keyedPoints(key, rows, keyCount) : points(rows, hasNulls ? 0.05 : 0);
  const shape = { ...work, isGrouped: key !== undefined };
  const query = regressionQuery(shape);
  const duck = await Duck.load(data, threads);
  const table = hasPlainStrings
    ? { k: plainValues(data.k), x: data.x.values, y: data.y.values }
    : sinterTable(threads > 1 ? inSharedMemory(data) : data);

  const entrants: Entrants = {
    sinter: () => sinterContender(settings, query, table, { threads }),
    duckdb: () => duck.contender(query),
    polars: () => polarsContender(data, polarsRegression(shape), threads),
  };
  if (threads === 1) entrants["duckdb-wasm"] = () => duckdbWasmContender({ t: data }, query);
  if (threads === 1 && !hasPlainStrings) {
    entrants.loop = () => loopContender(() => handWritten(work, data, keyCount));
    entrants.read = () => bareRead(data);
  }
  if (hasSlowPeers) {
    entrants.interpreter = () => sinterContender(settings, query, table, { engine: "interpreted" });
    entrants.arquero = () => arqueroContender(data, arqueroRegression(shape));
    entrants.spark = sparkEntrant(duck, query, settings);
  }
  return race(entrants, await duck.reference(query), settings);
}

const workload = (name: string, title: string, ratio: number, work: Case): Workload => ({
  name,
  title,
  targets: [fasterThan("duckdb", ratio), NEAR_THE_LOOP],
  measure: (settings) => measure(work, settings),
});

const [FEW, MANY] = [{ key: "dense" }, { key: "dense", hasManyKeys: true }] as const;

export const REGRESSION = [
  workload("regression/four", "The four", 5, { hasSlowPeers: true }),
  workload("regression/nine", "All nine regr_*", 12, { allNine: true }),
  workload("regression/nulls", "The four, 5% NULLs in each column", 6, { hasNulls: true }),
  workload("regression/100-keys", "The four by 100 integer keys", 3, { ...FEW, hasSlowPeers: true }),
  workload("regression/1m-keys", "The four by 1M integer keys", 3.5, MANY),
];

export const KEY_KINDS = [
  workload("keys/sparse", "The four by 1M sparse 32-bit keys", 1.5, { key: "sparse", hasManyKeys: true }),
  workload("keys/strings", "The four by 100 keys in a plain array", 1, { key: "dictionary", hasPlainStrings: true }),
];

export const THREADS = [
  workload("threads/100-keys", "Two threads: the four by 100 keys", 2.5, { ...FEW, threads: 2 }),
  workload("threads/1m-keys", "Two threads: the four by 1M keys", 2, { ...MANY, threads: 2 }),
];
