// Bundles the runtime of `sinter compile --bundle` now, so that the package needs no bundler.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

/** Writes a statement that declares `runtime`: `sinter/runtime`, and what a cluster's executors need. */
export async function buildClusterRuntime(): Promise<void> {
  const licence = readFileSync("node_modules/@uwdata/flechette/LICENSE", "utf8");
  await build({
    entryPoints: ["dist/node/cluster/bundled-runtime.js"],
    outfile: "dist/cluster-runtime.txt",
    bundle: true,
    minify: true,
    format: "iife",
    globalName: "runtime",
    target: "es2022",
    banner: { js: `/*! Includes @uwdata/flechette.\n\n${licence}*/` },
    logLevel: "warning",
  });
}
