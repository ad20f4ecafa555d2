// The command on files: the four by 100 string keys, timed from the start of a process to its exit.
import { POINT_ROWS, pointsFile } from "../data/point-files.js";
import { Duck, sqlString } from "../engines/duckdb.js";
import { duckdbCommand, processContender, sinterCommand } from "../engines/processes.js";
import { shellContender } from "../engines/shell.js";
import { race } from "../harness/race.js";
import { type Figures, fasterThan, scaled, type Target, type Workload } from "../harness/workload.js";
import { regressionQuery } from "./queries.js";

type Format = "csv" | "parquet";

const FORMAT_TITLES = { csv: "CSV", parquet: "Parquet" };
/** In millions of rows, on both sides of the sizes at which the command takes a second thread. */
const CHOICE_SIZES = [0.3, 1.3, 2.6, 7.8, 30];
/** Where the command chooses one thread, the two sides differ by noise alone. */
const NO_SLOWER = 1.05;

async function queryOnPoints(format: Format, rows: number) {
  const query = regressionQuery({ isGrouped: true, from: sqlString(await pointsFile(format, rows)) });
  return { query, reference: await (await Duck.open(2)).reference(query) };
}

const reading = (format: Format, title: string, oneThread: number, twoThreads: number): Workload => ({
  name: `files/${format}`,
  title,
  targets: [
    fasterThan("duckdb", oneThread),
    { figure: "duckdb 2 threads", over: "sinter 2 threads", atLeast: twoThreads },
    { figure: "sinter", over: "sinter 2 threads" },
  ],
  async measure(settings) {
    const { query, reference } = await queryOnPoints(format, scaled(POINT_ROWS, settings));
    const entrants = {
      sinter: () => processContender(sinterCommand(settings, query, 1)),
      duckdb: () => processContender(duckdbCommand(query, 1)),
      "sinter 2 threads": () => processContender(sinterCommand(settings, query, 2)),
      "duckdb 2 threads": () => processContender(duckdbCommand(query, 2)),
    };
    return race(entrants, reference, settings);
  },
});

/** The rows must keep one thread busy for a second or more. */
const secondThread = (format: Format, millions: number): Workload => ({
  name: `files/two-threads-${format}`,
  title: `A second thread on ${millions}M rows of ${FORMAT_TITLES[format]}, whole process`,
  targets: [{ figure: "sinter", over: "sinter 2 threads", atLeast: 1.6 }],
  async measure(settings) {
    const { query, reference } = await queryOnPoints(format, scaled(millions * 1e6, settings));
    const entrants = {
      sinter: () => processContender(sinterCommand(settings, query, 1)),
      "sinter 2 threads": () => processContender(sinterCommand(settings, query, 2)),
    };
    return race(entrants, reference, settings);
  },
});

const choiceTarget = (millions: number) =>
  ({ figure: `sinter ${millions}M`, over: `sinter ${millions}M 1 thread`, atMost: NO_SLOWER }) satisfies Target;

const threadChoice = (format: Format): Workload => ({
  name: `files/thread-choice-${format}`,
  title: `The command's choice of threads beside one, by rows of ${FORMAT_TITLES[format]}`,
  targets: CHOICE_SIZES.map(choiceTarget),
  async measure(settings) {
    const figures: Figures = {};
    for (const millions of CHOICE_SIZES) {
      const { query, reference } = await queryOnPoints(format, scaled(millions * 1e6, settings));
      const { figure: chosen, over: single } = choiceTarget(millions);
      const entrants = {
        [chosen]: () => shellContender(sinterCommand(settings, query)),
        [single]: () => shellContender(sinterCommand(settings, query, 1)),
      };
      Object.assign(figures, await race(entrants, reference, settings));
    }
    return figures;
  },
});

const START_UP: Workload = {
  name: "files/start-up",
  title: "The command on a CSV of 1,000 rows",
  targets: [{ figure: "sinter", over: "node", atMost: 4 }],
  async measure(settings) {
    const { query, reference } = await queryOnPoints("csv", 1000);
    const entrants = {
      sinter: () => shellContender(sinterCommand(settings, query)),
      node: () => ({ ...shellContender(["-e", "0"]), answer: () => null }),
    };
    return race(entrants, reference, settings);
  },
};

export const FILES = [
  reading("csv", "The command on a 200 MB CSV, whole process", 1, 1.3),
  reading("parquet", "The command on the same rows as Parquet", 0.5, 0.8),
  START_UP,
];

export const THREADS_ON_FILES = [
  secondThread("csv", 30),
  secondThread("parquet", 100),
  threadChoice("csv"),
  threadChoice("parquet"),
];
