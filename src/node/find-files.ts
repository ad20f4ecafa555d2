import { type Stats, statSync } from "node:fs";
import { basename, join, sep } from "node:path";
import type { ByteSource } from "../io/bytes/source.js";
import { SinterError } from "../runtime/errors.js";
import { fileFailure, systemCode } from "./file-failure.js";
import { pathSource } from "./file-source.js";

function statsOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (cause) {
    throw fileFailure("read", path, cause);
  }
}

async function matches(pattern: string, cwd?: string): Promise<string[]> {
  const { glob } = await import("tinyglobby");
  const portable = pattern.replaceAll(sep, "/").replace(/[()]/g, "\\$&");
  const absolute = cwd === undefined && /^([a-z]:)?\//i.test(portable);
  // The order of code units is the same on every machine, and so then are the results.
  return (await glob(portable, { ...(cwd && { cwd }), absolute, expandDirectories: false })).sort();
}

/** The files that a path stands for: itself if it exists, those in it if it is a folder, else a pattern's matches. */
export async function findFiles(path: string): Promise<ByteSource[]> {
  let paths: string[];
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [pathSource(path, stats)];
    // Spark leaves markers such as _SUCCESS beside its output.
    paths = (await matches("*", path))
      .filter((name) => !basename(name).startsWith("_"))
      .map((name) => join(path, name));
  } catch (cause) {
    if (systemCode(cause) !== "ENOENT" || !/[*?[{]/.test(path)) throw fileFailure("read", path, cause);
    paths = await matches(path);
  }
  if (paths.length === 0) throw new SinterError("PATH_NOT_FOUND", "No file matches. Check the path.", { file: path });
  return paths.map((match) => pathSource(match, statsOf(match)));
}
