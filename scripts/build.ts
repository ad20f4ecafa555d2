// Builds dist/. `--outdir DIR` builds only the JavaScript, and there.

import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { build, type OutputFile, type Plugin } from "esbuild";
import { runtimeText } from "../src/node/cluster/runtime-text.js";
import buildAssembly from "./build-assembly.js";
import { commandScript } from "./build-command.js";
import { buildPlayground } from "./build-playground.js";
import buildZstd from "./build-zstd.js";
import { buildForBundlers } from "./bundlers/build.js";

const { values } = parseArgs({ options: { outdir: { type: "string" } } });
const outdir = values.outdir ?? "dist";

const ENTRIES: Readonly<Record<string, string>> = {
  index: "src/index.ts",
  io: "src/io/index.ts",
  node: "src/node/index.ts",
  runtime: "src/runtime/index.ts",
  cli: "src/cli/main.ts",
  "script-worker": "src/cli/script-worker.ts",
  threads: "src/node/threads/index.ts",
  worker: "src/node/threads/worker.ts",
};

/** Builds the runtime of `sinter compile --bundle` now, so that the package needs no bundler. */
const prebuiltRuntime: Plugin = {
  name: "prebuilt-runtime",
  setup: ({ onLoad }) =>
    onLoad({ filter: /cluster[\\/]runtime-text\.ts$/ }, async () => ({
      contents: `export const runtimeText = async () => ${JSON.stringify(await runtimeText())};`,
    })),
};

function write(files: readonly Pick<OutputFile, "path" | "text">[]): void {
  for (const { path, text } of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

await buildAssembly();
buildZstd();
rmSync(outdir, { recursive: true, force: true });
// For Node: a few shared chunks load several times as fast as a file for each module, and keep one copy of each class.
const { outputFiles } = await build({
  entryPoints: ENTRIES,
  write: false,
  outdir,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  packages: "external",
  plugins: [prebuiltRuntime],
  chunkNames: "chunks/[name]-[hash]",
  logLevel: "warning",
});
// No chunk has side effects, so one that is imported for nothing else need not load.
write(outputFiles.map(({ path, text }) => ({ path, text: text.replace(/^import "\.[^"]*";\n/gm, "") })));
chmodSync(join(outdir, "cli.js"), 0o755);

write([{ path: join(outdir, "command.cjs"), text: await commandScript() }]);
write(await buildForBundlers(join(outdir, "modules")));
await buildPlayground(join(outdir, "playground"));

if (values.outdir === undefined) {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");
  execFileSync(process.execPath, [compiler, "-p", "tsconfig.build.json"], { stdio: "inherit" });
} else {
  // A copy elsewhere must find its own workers.
  writeFileSync(join(outdir, "package.json"), readFileSync("package.json", "utf8").replaceAll("./dist/", "./"));
}
