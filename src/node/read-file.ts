import { streamSource } from "../io/bytes/stream-source.js";
import { FileTable, type FoundFile } from "../io/file-table.js";
import { checkedOptions, type ReadOptions } from "../io/options.js";
import { SinterError } from "../runtime/errors.js";
import type { StreamingTable } from "../runtime/tables/streaming.js";
import { findFiles } from "./find-files.js";

/** `readFile`, typed so that the command can describe and split the table. */
export function openFiles(path: string | readonly string[], options: ReadOptions = {}): FileTable {
  const paths: unknown[] = [path].flat();
  if (paths.length === 0 || !paths.every((item): item is string => typeof item === "string" && item !== "")) {
    throw new SinterError(
      "INVALID_TABLE",
      "readFile takes a path, a pattern such as 'data/*.csv', or an array of them.",
    );
  }
  const sources = async (): Promise<FoundFile[]> => (await Promise.all(paths.map(findFiles))).flat();
  return FileTable.over(sources, checkedOptions(options), true);
}

/** For the command's `-`. In the library that is a file name like any other. */
export function openStandardInput(options: ReadOptions = {}): FileTable {
  const source = streamSource("standard input", () => process.stdin[Symbol.asyncIterator]());
  return FileTable.over(async () => [{ source }], checkedOptions(options), false);
}

/**
 * CSV, JSON, Arrow or Parquet files, gzipped or not, as one table for `sqlAsync` and `runAsync`. Takes a path, a
 * folder, a pattern such as `data/*.csv`, or an array of these. Nothing is read until the table is used.
 */
export function readFile(path: string | readonly string[], options: ReadOptions = {}): StreamingTable {
  return openFiles(path, options);
}
