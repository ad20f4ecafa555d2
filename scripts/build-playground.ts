// Builds the playground as a static site: one page, one style sheet, one script, and the licences of what it bundles.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build, type Metafile } from "esbuild";
import { referenceEntries } from "../src/api/reference.js";

const SHARED = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

function packageFolders({ outputs }: Metafile): string[] {
  const inputs = Object.values(outputs).flatMap((output) => Object.keys(output.inputs));
  return inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
}

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled in the playground, but has no licence file.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

export async function buildPlayground(outdir: string): Promise<void> {
  // Generated code calls the runtime's functions by their own names, and the page shows that code.
  const worker = await build({ ...SHARED, entryPoints: ["playground/worker/main.ts"], keepNames: true, write: false });
  const functions = referenceEntries().flatMap(({ names, usage, summary }) =>
    names.filter((name) => /^\w+$/.test(name)).map((name) => ({ name, usage, summary })),
  );
  const page = await build({
    ...SHARED,
    entryPoints: ["playground/page/main.ts", "playground/styles/index.css"],
    entryNames: "playground",
    outdir,
    define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text), FUNCTIONS: JSON.stringify(functions) },
    banner: { js: "/*! The licences of sinter and of the libraries bundled here are in licenses.txt. */" },
  });
  copyFileSync("playground/index.html", join(outdir, "index.html"));
  const folders = new Set([worker.metafile, page.metafile].flatMap(packageFolders).sort());
  const notices = [...[".", ...folders].map(notice), readFileSync("scripts/zstd-license.txt", "utf8").trim()];
  writeFileSync(join(outdir, "licenses.txt"), `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
}
