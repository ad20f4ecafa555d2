// Runs the examples of the manual against the built package, in a copy of examples/.
// A `js` block is a module and an `sh` block holds commands. A `text` block straight after one is its whole output, or
// with a line of "…" in it, parts of its output in order.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const BLOCK = /^```(js|sh)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms;

const root = mkdtempSync(join(tmpdir(), "sinter-docs-"));
mkdirSync(join(root, "node_modules/.bin"), { recursive: true });
symlinkSync(resolve("."), join(root, "node_modules/sinter"));
symlinkSync(resolve("dist/cli.js"), join(root, "node_modules/.bin/sinter"));
afterAll(() => rmSync(root, { recursive: true }));

/** The examples are there both as ./name and as examples/name. */
function scratchFolder() {
  const folder = mkdtempSync(join(root, "page-"));
  for (const target of [folder, join(folder, "examples")]) cpSync("examples", target, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  return folder;
}

function run(language, code, cwd) {
  const env = {
    ...process.env,
    PATH: [join(root, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
  };
  if (language === "sh") return execFileSync("sh", ["-ec", code], { cwd, env, encoding: "utf8" });
  writeFileSync(join(cwd, "example.mjs"), code);
  return execFileSync(process.execPath, ["example.mjs"], { cwd, env, encoding: "utf8" });
}

const outdented = (text) => text.replace(/^ +/gm, "");

function inOrder(output) {
  const parts = output.split(/^ *…\n/m).map((part) => outdented(part).replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(parts.join("[^]*"));
}

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(page, "utf8");
  const folder = scratchFolder();

  for (const { 1: language, 2: code, 3: output, index } of text.matchAll(BLOCK)) {
    test(`the example at line ${text.slice(0, index).split("\n").length}`, () => {
      const actual = run(language, code, folder);
      if (output === undefined) return;
      if (/^ *…$/m.test(output)) expect(outdented(actual)).toMatch(inOrder(output));
      else expect(actual).toBe(output);
    });
  }

  test("its links lead to files", () => {
    const links = [
      ...text
        .replace(/^```.*?^```/gms, "")
        .replace(/`.*?`/g, "")
        .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
    ];
    for (const [, link] of links)
      expect(readdirSync(dirname(join(dirname(page), link)))).toContain(link.replace(/\/$/, "").split("/").at(-1));
  });
});

test.each(readdirSync("examples").filter((name) => name.endsWith(".mjs")))("examples/%s runs", (name) => {
  expect(() => execFileSync(process.execPath, [`examples/${name}`], { cwd: scratchFolder() })).not.toThrow();
});

// The file comes with the benchmarks' dependencies, which `.ci/run` installs.
test.skipIf(!existsSync("bench/node_modules/vega-datasets"))("the README's first question and its loop", () => {
  const [, command, answer, loop] = /^\$ (sinter .*?")\n(.*?)^```.*?^```text\n(.*?)^```/ms.exec(
    readFileSync("README.md", "utf8"),
  );
  expect(run("sh", command, "bench")).toBe(answer);
  expect(outdented(run("sh", command.replace("query", "codegen"), "bench"))).toMatch(inOrder(loop));
});
