// Delta, Iceberg and Hudi keep old files beside the current ones, and a log that says which are which.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { SinterError } from "../runtime/errors.js";
import { entriesOf } from "./walk.js";

export interface Lake {
  readonly format: string;
  readonly folder: string;
}

/** The table whose root is this folder, if there is one. */
export function lakeAt(folder: string): Lake | undefined {
  if (existsSync(join(folder, "_delta_log"))) return { format: "a Delta", folder };
  if (existsSync(join(folder, ".hoodie"))) return { format: "a Hudi", folder };
  const metadata = join(folder, "metadata");
  const isIceberg =
    existsSync(metadata) &&
    entriesOf(metadata).some(({ name }) => /^(v\d+|\d{5}-[\w-]+)(\.gz)?\.metadata\.json/.test(name));
  return isIceberg ? { format: "an Iceberg", folder } : undefined;
}

/** Gives the table whose data a file is, if there is one. It remembers the folders that it has looked at. */
export function lakeFinder(): (file: string) => Lake | undefined {
  const known = new Map<string, Lake | undefined>();
  const above = (folder: string): Lake | undefined => {
    if (!known.has(folder))
      known.set(folder, lakeAt(folder) ?? (dirname(folder) === folder ? undefined : above(dirname(folder))));
    return known.get(folder);
  };
  return (file) => {
    const lake = /\.(parquet|pq|orc|avro)$/i.test(file) ? above(dirname(resolve(file))) : undefined;
    // The log itself is no data, and may be queried.
    return lake && !/^(_delta_log|\.hoodie|metadata)$/.test(relative(lake.folder, file).split(sep)[0])
      ? lake
      : undefined;
  };
}

export const lakeReason = ({ format }: Lake): string =>
  `This is ${format} table, whose files also hold rows that were deleted or replaced. Export it to plain Parquet first.`;

export const refusedLake = (lake: Lake): SinterError =>
  new SinterError("UNSUPPORTED_FORMAT", lakeReason(lake), { file: lake.folder });
