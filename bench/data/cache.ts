// Generated files, written once and kept between runs.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Duck, sqlString } from "../engines/duckdb.js";
import { BENCH } from "../harness/install.js";

/** Raise this when the content of a generated file changes. */
const VERSION = 1;
const FOLDER = join(BENCH, `node_modules/.cache/sinter/v${VERSION}`);

/** The path of a file or a folder. Its name must tell apart all that varies, such as the number of rows. */
export async function cachedFile(name: string, write: (path: string) => Promise<void>): Promise<string> {
  const path = join(FOLDER, name);
  if (existsSync(path)) return path;
  console.error(`Writing ${name}`);
  mkdirSync(FOLDER, { recursive: true });
  // Renamed when whole, so that an interrupted run leaves nothing that a later one would trust.
  const partial = join(FOLDER, `partial-${process.pid}-${name}`);
  try {
    await write(partial);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return path;
}

/** A query's rows as DuckDB writes them by default, in the format that the name's extension gives. */
export const cachedRows = (name: string, query: string): Promise<string> =>
  cachedFile(name, async (path) => {
    const { connection } = await Duck.open();
    await connection.run(`COPY (${query}) TO ${sqlString(path)}`);
    connection.closeSync();
  });
