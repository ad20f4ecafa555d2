// The command on files: the four by 100 string keys, timed from the start of a process to its exit.
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { keyedPoints } from "../data/points.js";
import { Duck, sqlString } from "../engines/duckdb.js";
import {
  duckdbCommand,
  peakMegabytes,
  printedCells,
  processContender,
  REPORT_PEAK,
  runNode,
  sinterCommand,
} from "../engines/processes.js";
import { shellContender } from "../engines/shell.js";
import { checkAnswer } from "../harness/answers.js";
import { race } from "../harness/race.js";
import { type Figures, fasterThan, type Settings, scaled, type Workload } from "../harness/workload.js";
import { regressionQuery } from "./queries.js";

/** About 200 MB as CSV. */
const ROWS = 7_800_000;

const queryOn = (from: string): string => regressionQuery({ isGrouped: true, from });

async function writePoints(format: "csv" | "parquet", rows: number, { scratch }: Settings) {
  const path = join(scratch, `points.${format}`);
  const duck = await Duck.load(keyedPoints("dictionary", rows, 100), 2);
  await duck.connection.run("CREATE TABLE saved AS SELECT k::VARCHAR AS k, round(x, 6) AS x, round(y, 6) AS y FROM t");
  await duck.connection.run(`COPY saved TO ${sqlString(path)}`);
  return { path, duck, query: queryOn(sqlString(path)), reference: await duck.reference(queryOn("saved")) };
}

const reading = (format: "csv" | "parquet", title: string, ratio: number): Workload => ({
  name: `files/${format}`,
  title,
  targets: [
    fasterThan("duckdb", ratio),
    { figure: "duckdb 2 threads", over: "sinter 2 threads", atLeast: ratio },
    { figure: "sinter", over: "sinter 2 threads", atLeast: 1.6 },
  ],
  async measure(settings) {
    const { query, reference } = await writePoints(format, scaled(ROWS, settings), settings);
    const entrants = {
      sinter: () => processContender(sinterCommand(settings, query, 1)),
      duckdb: () => processContender(duckdbCommand(query, 1)),
      "sinter 2 threads": () => processContender(sinterCommand(settings, query, 2)),
      "duckdb 2 threads": () => processContender(duckdbCommand(query, 2)),
    };
    return race(entrants, reference, settings);
  },
});

const PEAK_MEMORY: Workload = {
  name: "files/memory",
  title: "Peak memory on a CSV, one thread",
  targets: [
    { figure: "sinter 2 GB", atMost: 300 },
    { figure: "sinter 2 GB", over: "sinter 200 MB", atMost: 1.2 },
  ],
  async measure(settings) {
    const { path, duck, query } = await writePoints("csv", scaled(ROWS, settings), settings);
    const figures: Figures = {};
    const weigh = async (name: string, copies: number): Promise<void> => {
      const printed = await runNode([...REPORT_PEAK, ...sinterCommand(settings, query, 1)]);
      checkAnswer(name, printedCells(printed), await duck.reference(queryOn(`saved, range(${copies})`)));
      figures[name] = { value: peakMegabytes(printed), unit: "MB" };
    };
    await weigh("sinter 200 MB", 1);
    const bytes = readFileSync(path);
    for (let copy = 1; copy < 10; copy++) appendFileSync(path, bytes.subarray(bytes.indexOf("\n") + 1));
    await weigh("sinter 2 GB", 10);
    return figures;
  },
};

const START_UP: Workload = {
  name: "files/start-up",
  title: "The command on a CSV of 1,000 rows, beside node -e 0",
  targets: [{ figure: "sinter", over: "node", atMost: 2.5 }],
  async measure(settings) {
    const { query, reference } = await writePoints("csv", 1000, settings);
    const entrants = {
      sinter: () => shellContender(sinterCommand(settings, query)),
      node: () => ({ ...shellContender(["-e", "0"]), answer: () => null }),
    };
    return race(entrants, reference, settings);
  },
};

export const FILES = [
  reading("csv", "A 200 MB CSV, whole process", 1),
  reading("parquet", "The same rows as Parquet, whole process", 0.5),
  PEAK_MEMORY,
  START_UP,
];
