// Runs only from source. scripts/build.ts calls it and puts the answer in this file's place, so dist/ needs no esbuild.
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** A statement that declares `runtime`: `sinter/runtime`, and what a cluster's executors need. */
export async function runtimeText(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("bundled-runtime.ts", import.meta.url))],
    bundle: true,
    write: false,
    minify: true,
    format: "iife",
    globalName: "runtime",
    target: "es2022",
    logLevel: "warning",
  });
  const licence = await readFile(new URL("../../../node_modules/@uwdata/flechette/LICENSE", import.meta.url), "utf8");
  return `/*! Includes @uwdata/flechette.\n\n${licence}*/\n${outputFiles[0].text.trimEnd()}`;
}
