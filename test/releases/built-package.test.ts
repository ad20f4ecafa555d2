// Each release's modules, unchanged, in a project that has the built package installed.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { serialize } from "node:v8";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { workspace } from "../cli/command.js";
import { rowsFrom } from "./cases.js";

const RELEASES = "test/fixtures/releases";

const { folder, write } = workspace();
write("package.json", '{ "type": "module" }');
mkdirSync(join(folder, "node_modules"));
symlinkSync(resolve("."), join(folder, "node_modules/sinter"), "junction");
cpSync(RELEASES, folder, { recursive: true });

const ROWS = serialize(rowsFrom(0));
const RUNNER = write(
  "runner.js",
  `import { readFileSync } from "node:fs";
  import { pathToFileURL } from "node:url";
  import { deserialize } from "node:v8";
  const t = deserialize(readFileSync(0));
  const answers = [];
  for (const path of process.argv.slice(2)) answers.push((await import(pathToFileURL(path))).run({ t }).toText());
  console.log(JSON.stringify(answers));`,
);

describe.each(readdirSync(RELEASES))("the modules of release %s", (version) => {
  const release = join(folder, version);
  const files = readdirSync(release).filter((file) => /\.m?js$/.test(file));

  function expectRecordedAnswers(paths) {
    expect(paths.length).toBeGreaterThan(0);
    const answers = JSON.parse(execFileSync(process.execPath, [RUNNER, ...paths], { input: ROWS, maxBuffer: 1 << 28 }));
    for (const [at, file] of files.entries()) {
      const recorded = readFileSync(join(release, `${file.split(".")[0]}.answer`), "utf8");
      expect(answers[at], file).toEqual(JSON.parse(recorded));
    }
  }

  test("give their recorded answers in Node", () => {
    expectRecordedAnswers(files.map((file) => join(release, file)));
  });

  // Each is bundled alone, so that none gains from a part of the runtime that only another keeps.
  test("give them through a bundler", async () => {
    const outdir = join(folder, "bundled", version);
    const { warnings } = await build({
      entryPoints: files.map((file) => ({ in: join(release, file), out: file })),
      outdir,
      bundle: true,
      minify: true,
      format: "esm",
      platform: "browser",
      logLevel: "silent",
    });
    // An import that the runtime lacks is only a warning.
    expect(warnings.map(({ text }) => text)).toEqual([]);
    expectRecordedAnswers(files.map((file) => join(outdir, `${file}.js`)));
  });
});
