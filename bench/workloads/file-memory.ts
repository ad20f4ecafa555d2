// The command's peak memory on files that are much larger than it.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { POINT_ROWS, pointsFile } from "../data/point-files.js";
import { uniqueUrlsFile } from "../data/web-log.js";
import { Duck, sqlString } from "../engines/duckdb.js";
import { peakMegabytes, printedCells, REPORT_PEAK, runNode, sinterCommand } from "../engines/processes.js";
import { checkAnswer, type Reference } from "../harness/answers.js";
import { type Figure, scaled, type Workload } from "../harness/workload.js";
import { regressionQuery } from "./queries.js";

const MOST_MEGABYTES = 300;
/** About 1 GB as CSV. */
const URL_ROWS = 12e6;

async function peakOf(command: readonly string[], reference: Reference): Promise<Figure> {
  const printed = await runNode([...REPORT_PEAK, ...command]);
  checkAnswer("sinter", printedCells(printed), reference);
  return { value: peakMegabytes(printed), unit: "MB" };
}

/** `joins` follows the file in FROM. */
const growingCsv = (name: string, title: string, joins = ""): Workload => ({
  name,
  title,
  targets: [
    { figure: "sinter 2 GB", atMost: MOST_MEGABYTES },
    { figure: "sinter 2 GB", over: "sinter 200 MB", atMost: 1.2 },
  ],
  async measure(settings) {
    const source = await pointsFile("csv", scaled(POINT_ROWS, settings));
    const [bytes, path] = [readFileSync(source), join(settings.scratch, "points.csv")];
    const duck = await Duck.overFile(source, 2);
    const queryOn = (from: string): string => regressionQuery({ isGrouped: true, from: `${from} ${joins}` });
    const weigh = async (copies: number): Promise<Figure> => {
      writeFileSync(path, bytes);
      for (let copy = 1; copy < copies; copy++) appendFileSync(path, bytes.subarray(bytes.indexOf("\n") + 1));
      const reference = await duck.reference(queryOn(`t CROSS JOIN range(${copies})`));
      return peakOf(sinterCommand(settings, queryOn(sqlString(path)), 1), reference);
    };
    return { "sinter 200 MB": await weigh(1), "sinter 2 GB": await weigh(10) };
  },
});

export const CSV_MEMORY = growingCsv("files/memory", "Peak memory on a CSV, one thread");

/** The condition reads both sides, so the rows themselves go through the join, and not their groups. */
export const JOIN_MEMORY = growingCsv(
  "join-growth/memory",
  "Peak memory on a CSV that is joined with a small table, one thread",
  "JOIN range(101) AS bounds(id) ON k = 'id' || lpad(CAST(id AS STRING), 3, '0') AND x < id",
);

const uniqueText = (format: "csv" | "parquet", title: string): Workload => ({
  name: `files/memory-text-${format}`,
  title: `Peak memory on 12M URLs that never repeat, ${title}`,
  targets: ["sinter 1 thread", "sinter 2 threads"].map((figure) => ({ figure, atMost: MOST_MEGABYTES })),
  async measure(settings) {
    const path = await uniqueUrlsFile(format, scaled(URL_ROWS, settings));
    const query = `SELECT k, count(*) AS n, avg(length(url)) AS mean FROM ${sqlString(path)}
      WHERE url LIKE '%news%' GROUP BY k`;
    const reference = await (await Duck.open(2)).reference(query);
    return {
      "sinter 1 thread": await peakOf(sinterCommand(settings, query, 1), reference),
      "sinter 2 threads": await peakOf(sinterCommand(settings, query, 2), reference),
    };
  },
});

export const TEXT_MEMORY = [uniqueText("csv", "CSV"), uniqueText("parquet", "Parquet")];
