// The command writing the web log from Parquet to a file, on one thread, timed from the start of a process to its exit.
import { join } from "node:path";
import { logFile } from "../data/web-log.js";
import { Duck, sqlString } from "../engines/duckdb.js";
import { duckdbCommand, runNode } from "../engines/processes.js";
import { type Contender, race } from "../harness/race.js";
import { fasterThan, type SharedSettings, type Workload } from "../harness/workload.js";

interface Writing {
  readonly name: string;
  readonly title: string;
  readonly format: "csv" | "parquet";
  readonly ratio: number;
  /** A column to sort by. */
  readonly order?: string;
}

/** A quarter of the log, which is 1M rows. */
const sourceFile = (settings: SharedSettings): Promise<string> =>
  logFile("parquet", { ...settings, scale: settings.scale / 4 });

/**
 * SQL for a few numbers that depend on every cell of a file. The second also depends on the order of the rows: that of
 * the column `order`, as rows that tie may come in any order, or else of all columns.
 */
function digestOf(from: string, order: string | undefined): string {
  const row = "site::BIGINT, time::TIMESTAMP, visitor, region::BIGINT, phrase, url, bytes::BIGINT, duration::BIGINT";
  return `SELECT count(*), bit_xor(hash(place, ${order ?? row})), (sum(hash(${row})) % (1::HUGEINT << 63))::BIGINT
    FROM (SELECT *, row_number() OVER () AS place FROM ${from})`;
}

const writing = ({ name, title, format, ratio, order }: Writing): Workload => ({
  name: `writing/${name}`,
  title,
  targets: [fasterThan("duckdb", ratio)],
  prepare: sourceFile,
  async measure(settings) {
    const query = `SELECT * FROM ${sqlString(await sourceFile(settings))}${order ? ` ORDER BY ${order}` : ""}`;
    const judge = await Duck.open();
    await judge.connection.run("SET TimeZone = 'UTC'");
    const contender = (engine: string, command: (path: string) => string[]): Contender => {
      const path = join(settings.scratch, `${engine}.${format}`);
      const from = format === "csv" ? `read_csv(${sqlString(path)}, allow_quoted_nulls = false)` : sqlString(path);
      return {
        run: () => runNode(command(path)),
        answer: async () => (await judge.connection.runAndReadAll(digestOf(from, order))).getColumns(),
      };
    };
    const cli = join(settings.dist, "cli.js");
    const entrants = {
      sinter: () => contender("sinter", (path) => [cli, "query", query, "--threads", "1", "-o", path]),
      duckdb: () => contender("duckdb", (path) => duckdbCommand(`COPY (${query}) TO ${sqlString(path)}`, 1)),
    };
    return race(entrants, await judge.reference(digestOf(`(${query})`, order)), settings);
  },
});

export const WRITING = [
  writing({ name: "csv", title: "The command writing 1M rows of the web log as CSV", format: "csv", ratio: 0.4 }),
  writing({ name: "parquet", title: "The same as Parquet", format: "parquet", ratio: 0.15 }),
  writing({ name: "sorted-csv", title: "The same as CSV, sorted by URL", format: "csv", ratio: 0.5, order: "url" }),
];
