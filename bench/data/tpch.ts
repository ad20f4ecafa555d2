// The tables of TPC-H as Parquet files, as tpchgen-cli writes them by default.
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { installPython } from "../harness/install.js";
import type { SharedSettings } from "../harness/workload.js";
import { cachedFile } from "./cache.js";
import type { Paths } from "./dataset.js";

const TABLES = ["customer", "lineitem", "nation", "orders", "part", "partsupp", "region", "supplier"];

/** The harness's scale is the scale factor. */
export async function tpchFiles({ scale }: SharedSettings): Promise<Paths> {
  const folder = await cachedFile(`tpch-${scale}`, async (path) => {
    const generator = join(dirname(installPython()), "tpchgen-cli");
    execFileSync(generator, ["parquet", "--scale-factor", String(scale), "--output-dir", path]);
  });
  return Object.fromEntries(TABLES.map((name) => [name, join(folder, `${name}.parquet`)]));
}
