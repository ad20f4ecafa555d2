// Prints what sinter adds to a browser bundle, and fails beyond a limit. `--dist DIR` measures another build.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import type * as Sinter from "../src/index.js";

const FORBIDDEN = /^(node:|acorn|pako|brotli|@uwdata\/flechette|src\/(io|node|cli)\/)/;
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
  /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? path.replace(/^.*\/modules\//, "src/");

function largestFolders(sizes: readonly (readonly [string, number])[]): string[] {
  const folders = new Map<string, number>();
  for (const [origin, size] of sizes) {
    const folder = origin.startsWith("src/") ? origin.split("/").slice(0, -1).slice(0, 3).join("/") : origin;
    folders.set(folder, (folders.get(folder) ?? 0) + size);
  }
  const largest = [...folders].sort(([, left], [, right]) => right - left).slice(0, LARGEST_SHOWN);
  return largest.map(([folder, size]) => `${kilobytes(size).padStart(10)}  ${folder}`);
}

async function report(name: string, source: string, limit: number): Promise<void> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: dist },
    external: ["node:*"],
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    target: "es2022",
    outfile: "bundle.js",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  const code = outputFiles[0].text;
  const parts = Object.entries(metafile.outputs["bundle.js"].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const sizes = parts.map(([path, { bytesInOutput }]) => [originOf(path), bytesInOutput] as const);
  const imports = metafile.outputs["bundle.js"].imports.map(({ path }) => path);
  const forbidden = [...sizes.map(([origin]) => origin), ...imports].filter((origin) => FORBIDDEN.test(origin));
  const gzipped = gzipSync(code, { level: 9 }).length;

  const verdict = `${gzipped > limit ? "OVER" : "within"} the limit of ${kilobytes(limit)}`;
  console.log(`${name}: ${kilobytes(Buffer.byteLength(code))} minified, ${kilobytes(gzipped)} gzipped, ${verdict}`);
  console.log(largestFolders(sizes).join("\n"));
  if (forbidden.length > 0) console.log(`  It must not hold: ${forbidden.join(", ")}`);
  if (gzipped > limit || forbidden.length > 0) process.exitCode = 1;
}

const { compileModule }: typeof Sinter = await import(pathToFileURL(join(dist, "index.js")).href);
for (const key of ["string", "int", "bigint", "double", "decimal(38,2)", "date", "timestamp"]) {
  const { code } = compileModule(REGRESSION, { schemas: { t: `region ${key}, sales double, spend double` } });
  await report(`A regression by a key of type ${key}, as a standalone module`, code, 16_000);
}
await report("A browser bundle of sql", 'export { sql } from "sinter";', 110_000);
