import { realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { FoundFile } from "../io/file-table.js";
import { type Partition, withFolder } from "../io/partitions.js";
import { SinterError } from "../runtime/errors.js";
import type { Finding } from "../runtime/warnings.js";
import { fileFailure, systemCode } from "./file-failure.js";
import { pathSource } from "./file-source.js";
import { lakeAt, lakeFinder, lakeReason, refusedLake } from "./lakes.js";
import { entriesOf, isMarker, matchesOf, statsOf } from "./walk.js";

/** The hidden columns that the folders in a path give. */
const partitionOf = (folder: string): Partition =>
  folder.split(/[\\/]/).reduce((outer: Partition, name) => withFolder(outer, name, true), []);

/** Gathers the files of a folder or a pattern, each once. */
class Listing {
  readonly files = new Map<string, FoundFile>();
  readonly findings: Finding[] = [];
  private readonly lakeOf = lakeFinder();

  /** `outer` has the folders that it is inside, to which a link may lead back. */
  add(path: string, partition: Partition, isHidden: boolean, outer: readonly string[] = []): void {
    const stats = statsOf(path) as Stats | undefined;
    if (!stats) {
      const reason = "A link leads nowhere, so its rows are missing. Mend it or remove it.";
      this.findings.push({ code: "BROKEN_LINK", reason, file: path });
    } else if (stats.isFile()) {
      const lake = this.lakeOf(path);
      if (lake) throw refusedLake(lake);
      this.files.set(path.replaceAll(sep, "/"), { source: pathSource(path, stats), partition });
    } else if (stats.isDirectory()) this.addFolder(path, partition, isHidden, outer);
  }

  /** Its files, and those below its key=value folders. */
  addFolder(folder: string, partition: Partition, isHidden: boolean, outer: readonly string[] = []): void {
    const [lake, real] = [lakeAt(folder), realpathSync(folder)];
    if (lake) throw refusedLake(lake);
    for (const { name } of outer.includes(real) ? [] : entriesOf(folder)) {
      const path = join(folder, name);
      if (isMarker(name)) continue;
      if (!statsOf(path)?.isDirectory()) this.add(path, partition, isHidden);
      else if (/^[^=]+=/.test(name))
        this.addFolder(path, withFolder(partition, name, isHidden), isHidden, [...outer, real]);
    }
  }
}

function namedFile(path: string, stats: Stats): FoundFile {
  const lake = lakeFinder()(path);
  const findings = lake && [{ code: "FILE_OF_VERSIONED_TABLE" as const, reason: lakeReason(lake), file: lake.folder }];
  return { source: pathSource(path, stats), partition: partitionOf(dirname(path)), findings };
}

/** The files that a path stands for: itself if it is a file, those in it if it is a folder, or a pattern's matches. */
export async function findFiles(path: string): Promise<FoundFile[]> {
  let stats: Stats | undefined;
  try {
    stats = statSync(path);
  } catch (cause) {
    if (systemCode(cause) !== "ENOENT" || !/[*?[{]/.test(path)) throw fileFailure("read", path, cause);
  }
  if (stats && !stats.isDirectory()) return [namedFile(path, stats)];

  const listing = new Listing();
  if (stats) listing.addFolder(path, partitionOf(path), false);
  for (const match of stats ? [] : await matchesOf(path))
    listing.add(match, partitionOf(statsOf(match)?.isDirectory() ? match : dirname(match)), true);
  // The order of code units is the same on every machine, and so then are the results.
  const [first, ...rest] = [...listing.files.keys()].sort().map((name) => listing.files.get(name) as FoundFile);
  if (first) return [{ ...first, findings: listing.findings }, ...rest];
  const [{ reason, file } = { reason: "No file matches. Check the path.", file: path }] = listing.findings;
  throw new SinterError("PATH_NOT_FOUND", reason, { file });
}
