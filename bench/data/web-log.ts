// A generated web log in the manner of ClickBench, as several programs write it.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import * as arrow from "@uwdata/flechette";
import { Duck, sqlString } from "../engines/duckdb.js";
import { type SharedSettings, scaled } from "../harness/workload.js";
import { cachedFile, cachedRows } from "./cache.js";
import { sqlBelow, sqlFraction } from "./random.js";

const ROWS = 4e6;
const MONTH_SECONDS = 30 * 86_400;
const ARROW_BATCH_ROWS = 65_536;
const WORDS = `weather news recipes football cinema travel hotels music garden finance health fashion games school
  camera bicycle market search forum photos review tickets maps jobs houses cars books science history kitchen`;
/** Some are not ASCII, so that a phrase's length is not its number of bytes. */
const PHRASE_WORDS = `${WORDS} café münchen погода новости 天気`;

function wordOf(words: string, seed: string, stream: number): string {
  const list = words.split(/\s+/);
  return `[${list.map(sqlString).join(", ")}][1 + ${sqlBelow(list.length, seed, stream)}]`;
}

/** SQL for a URL of about 80 bytes, which differs for each number `page`. */
const urlOf = (page: string): string =>
  `'https://www.' || ${wordOf(WORDS, page, 8)} || ${sqlBelow(200, page, 9, 2)} || '.example/' || ${wordOf(WORDS, page, 10)}
   || '/' || ${wordOf(WORDS, page, 11)} || '-' || ${wordOf(WORDS, page, 12)} || '/' || ${page}
   || '.html?ref=' || left(md5(${page}::VARCHAR), 12)`;

/** The first few phrases are single words, which queries can name. */
const phraseOf = (topic: string): string =>
  `CASE WHEN ${topic} < 3 THEN ['weather', 'news', 'maps'][1 + ${topic}]
   ELSE concat_ws(' ', ${[13, 14, 15].map((stream) => wordOf(PHRASE_WORDS, topic, stream)).join(", ")}, ${topic} % 50) END`;

const logRows = (rows: number): string =>
  `SELECT floor(1000 * pow(i / ${rows}, 2))::INTEGER AS site,
     TIMESTAMP '2024-07-01' + to_seconds(i * ${MONTH_SECONDS} // ${rows}) AS time,
     (hash(1 + ${sqlBelow(Math.ceil(rows / 4), "i", 0, 3)}) >> 1)::BIGINT AS visitor,
     ${sqlBelow(2000, "i", 1, 5)}::INTEGER AS region,
     CASE WHEN ${sqlFraction("i", 2)} < 0.87 THEN '' ELSE ${phraseOf("topic")} END AS phrase,
     ${urlOf("page")} AS url,
     (500 + ${sqlBelow(200_000, "i", 3, 3)})::INTEGER AS bytes,
     (bytes // 400 + ${sqlBelow(3000, "i", 4, 4)})::INTEGER AS duration
   FROM (SELECT i, ${sqlBelow(Math.ceil(rows / 8), "i", 5, 2)} AS page, ${sqlBelow(Math.ceil(rows / 40), "i", 6, 3)} AS topic
     FROM range(${rows}) AS numbers(i))`;

/** As DuckDB writes it. */
export function logFile(format: "csv" | "parquet", settings: SharedSettings): Promise<string> {
  const rows = scaled(ROWS, settings);
  return cachedRows(`log-${rows}.${format}`, logRows(rows));
}

/** Undefined if pyarrow is there. */
export function whyNoPyarrow(): string | undefined {
  const python = process.env.SINTER_SPARK_PYTHON;
  const script = "import importlib.util as u, sys; sys.exit(u.find_spec('pyarrow') is None)";
  if (python && spawnSync(python, ["-c", script]).status === 0) return undefined;
  return "SINTER_SPARK_PYTHON does not name a Python that has pyarrow";
}

export const pyarrowLogFile = (settings: SharedSettings): Promise<string> =>
  cachedFile(`log-${scaled(ROWS, settings)}-pyarrow.parquet`, async (path) => {
    const script = "import sys, pyarrow.parquet as p; p.write_table(p.read_table(sys.argv[1]), sys.argv[2])";
    const source = await logFile("parquet", settings);
    execFileSync(process.env.SINTER_SPARK_PYTHON ?? "python3", ["-c", script, source, path]);
  });

/** The phrase and the URL as plain utf8 columns, and the duration, in Arrow's file format. */
export const arrowLogFile = (settings: SharedSettings): Promise<string> =>
  cachedFile(`log-${scaled(ROWS, settings)}.arrow`, async (path) => {
    const { connection } = await Duck.overFile(await logFile("parquet", settings));
    const columns = (await connection.runAndReadAll("SELECT phrase, url, duration FROM t")).getColumnsObject();
    const types = { phrase: arrow.utf8(), url: arrow.utf8(), duration: arrow.int32() };
    const table = arrow.tableFromArrays(columns, { types, maxBatchRows: ARROW_BATCH_ROWS });
    writeFileSync(path, arrow.tableToIPC(table, { format: "file" }) as Uint8Array);
  });

/** Ten values of `k`, and a `url` that never repeats. */
export const uniqueUrlsFile = (format: "csv" | "parquet", rows: number): Promise<string> =>
  cachedRows(
    `unique-urls-${rows}.${format}`,
    `SELECT ${sqlBelow(10, "i", 0)} AS k, ${urlOf("i")} AS url FROM range(${rows}) AS numbers(i)`,
  );
