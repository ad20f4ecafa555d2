// Queries on files in a warm process, from the query's text and the file's path to result rows.
import { FLIGHTS_PARQUET, flightsFile } from "../data/flights.js";
import { POINT_ROWS, pointsFile } from "../data/point-files.js";
import { logFile, pyarrowLogFile, whyNoPyarrow } from "../data/web-log.js";
import {
  fasterThan,
  type SharedSettings,
  type Suite,
  scaled,
  type Target,
  type Workload,
} from "../harness/workload.js";
import { COMMONEST_URLS, FLIGHT_QUERIES, FLIGHT_REGRESSION, LOG_QUERIES, type NamedQuery } from "./everyday-queries.js";
import { askingFiles } from "./file-question.js";
import { regressionQuery } from "./queries.js";

type FileMaker = (settings: SharedSettings) => Promise<string>;

/** The first major version of Node with native Zstandard. */
const ZSTANDARD_NODE = 22;

const onFile = (suite: Suite, [name, title, query]: NamedQuery, file: FileMaker, target: Target): Workload =>
  askingFiles({
    name: `${suite.name}/${name}`,
    title: `${suite.title}: ${title}`,
    suite,
    targets: [target],
    query,
    files: async (settings) => ({ t: await file(settings) }),
  });

const FLIGHTS_SUITE: Suite = {
  name: "flights",
  title: "Flights",
  size: FLIGHT_QUERIES.length,
  mean: { atLeast: 1.1, beforeNode: { version: ZSTANDARD_NODE, atLeast: 0.6 } },
  worst: { atLeast: 0.5, beforeNode: { version: ZSTANDARD_NODE } },
};

const FLIGHTS = FLIGHT_QUERIES.map((query) =>
  onFile(FLIGHTS_SUITE, query, async () => FLIGHTS_PARQUET, {
    figure: "duckdb",
    over: "sinter",
    ...FLIGHTS_SUITE.worst,
  }),
);

function webLog(name: string, title: string, file: FileMaker, whyLeftOut?: Suite["whyLeftOut"]): Workload[] {
  const suite = { name, title, size: LOG_QUERIES.length, mean: { atLeast: 1.2 }, worst: { atLeast: 0.5 }, whyLeftOut };
  return LOG_QUERIES.map((query) => onFile(suite, query, file, fasterThan("duckdb", suite.worst.atLeast)));
}

const TEXT_CASES: readonly (readonly [NamedQuery, FileMaker, ratio: number])[] = [
  [
    ["numbers-csv", "the four by key, 200 MB CSV", regressionQuery({ isGrouped: true })],
    (settings) => pointsFile("csv", scaled(POINT_ROWS, settings)),
    2,
  ],
  [["flights-csv", "the four by origin, CSV", FLIGHT_REGRESSION], (settings) => flightsFile("csv", settings), 2],
  [["log-csv", "the ten commonest URLs, CSV", COMMONEST_URLS], (settings) => logFile("csv", settings), 1.5],
  [
    ["flights-jsonl", "the four by origin, JSON Lines", FLIGHT_REGRESSION],
    (settings) => flightsFile("jsonl", settings),
    1,
  ],
];

const TEXT_SUITE: Suite = { name: "text", title: "Text files", size: TEXT_CASES.length };

export const EVERYDAY = [
  ...FLIGHTS,
  ...webLog("log-duckdb", "DuckDB's web log", (settings) => logFile("parquet", settings)),
  ...webLog("log-pyarrow", "pyarrow's web log", pyarrowLogFile, whyNoPyarrow),
  ...TEXT_CASES.map(([query, file, ratio]) => onFile(TEXT_SUITE, query, file, fasterThan("duckdb", ratio))),
];
