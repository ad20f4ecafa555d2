// Prints what sinter adds to a browser bundle, and fails beyond a ceiling. `--dist DIR` measures another build.
import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { build, type Metafile } from "esbuild";
import type * as Sinter from "../src/index.js";

const NOT_FOR_QUERIES = /^(node:|acorn|pako|brotli|@uwdata\/flechette|src\/(io|node|cli)\/)/;
const NOT_FOR_READERS = /^(node:|acorn|pako|brotli|src\/(node|cli)\/)/;
const LARGEST_SHOWN = 8;
const REGRESSION = `SELECT region, regr_slope(sales, spend), regr_intercept(sales, spend), regr_avgy(sales, spend),
  regr_count(sales, spend) FROM t GROUP BY region`;

const { values } = parseArgs({ options: { dist: { type: "string", default: "dist" } } });
const dist = resolve(values.dist);
if (!existsSync(join(dist, "index.js"))) {
  console.error(`There is no build in ${dist}. Run npm run build.`);
  process.exit(2);
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

/** A bundled file's package, or its place among the sources. */
const originOf = (path: string): string =>
  /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? path.replace(/^(.*\/)?dist\//, "src/");

function largestFolders(sizes: readonly (readonly [string, number])[]): string[] {
  const folders = new Map<string, number>();
  for (const [origin, size] of sizes) {
    const folder = origin.startsWith("src/") ? origin.split("/").slice(0, -1).slice(0, 3).join("/") : origin;
    folders.set(folder, (folders.get(folder) ?? 0) + size);
  }
  const largest = [...folders].sort(([, left], [, right]) => right - left).slice(0, LARGEST_SHOWN);
  return largest.map(([folder, size]) => `${kilobytes(size).padStart(10)}  ${folder}`);
}

/** The chunks that load with the entry, before any `import()`. */
function firstChunks({ outputs }: Metafile): Set<string> {
  const chunks = new Set(["stdin.js"]);
  for (const chunk of chunks) {
    for (const { path, kind, external } of outputs[chunk].imports) {
      if (kind === "import-statement" && !external) chunks.add(path);
    }
  }
  return chunks;
}

async function report(name: string, source: string, ceiling: number, unwanted = NOT_FOR_QUERIES): Promise<void> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: dist },
    external: ["node:*"],
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    outdir: ".",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  const chunks = firstChunks(metafile);
  const files = outputFiles.filter(({ path }) => chunks.has(basename(path)));
  const minified = files.reduce((sum, { contents }) => sum + contents.length, 0);
  const gzipped = files.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);

  const outputs = [...chunks].map((chunk) => metafile.outputs[chunk]);
  const parts = outputs.flatMap(({ inputs }) => Object.entries(inputs)).filter(([, part]) => part.bytesInOutput > 0);
  const sizes = parts.map(([path, { bytesInOutput }]) => [originOf(path), bytesInOutput] as const);
  const imports = outputs.flatMap((output) => output.imports).map(({ path }) => path);
  const forbidden = [...sizes.map(([origin]) => origin), ...imports].filter((origin) => unwanted.test(origin));

  const verdict = `${gzipped > ceiling ? "OVER" : "within"} the ceiling of ${kilobytes(ceiling)}`;
  console.log(`${name}: ${kilobytes(minified)} minified, ${kilobytes(gzipped)} gzipped, ${verdict}`);
  console.log(largestFolders(sizes).join("\n"));
  if (forbidden.length > 0) console.log(`  It must not hold: ${forbidden.join(", ")}`);
  if (gzipped > ceiling || forbidden.length > 0) process.exitCode = 1;
}

const { compileModule }: typeof Sinter = await import(pathToFileURL(join(dist, "index.js")).href);
for (const key of ["string", "int", "bigint", "double", "decimal(38,2)", "date", "timestamp"]) {
  const { code } = compileModule(REGRESSION, { schemas: { t: `region ${key}, sales double, spend double` } });
  await report(`A regression by a key of type ${key}, as a standalone module`, code, 36_000);
}
await report("A browser bundle of sql", 'export { sql } from "sinter";', 200_000);
await report(
  "A browser bundle of sqlAsync and readTable, before formats and codecs load",
  'export { sqlAsync } from "sinter"; export { readTable } from "sinter/io";',
  245_000,
  NOT_FOR_READERS,
);
