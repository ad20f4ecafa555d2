// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a newcomer would.
// Further arguments are other runtimes to try it on, such as the path of bun or of another node.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const QUERY = "SELECT g, round(regr_slope(y, x), 6) AS slope, count(*) AS n FROM t GROUP BY g ORDER BY g";
/** Enough for a file that is split between threads. */
const ROWS = 3_000_000;
const EXPECTED = [
  { g: "a", slope: 2, n: ROWS / 2 },
  { g: "b", slope: 3, n: ROWS / 2 },
];

const PROGRAM = `import { defineAggregate, sqlAsync } from "sinter";
import { readFile } from "sinter/node";
import { run } from "./plan.mjs";

const count = defineAggregate({
  name: "own_count",
  inputs: { x: "double" },
  buffer: { n: 0 },
  update: (b) => ({ n: b.n + 1 }),
  merge: (a, b) => ({ n: a.n + b.n }),
  evaluate: (b) => b.n,
});
const query = ${JSON.stringify(QUERY.replace("count(*)", "own_count(x)"))};
const result = await sqlAsync(query, { tables: { t: readFile("../points.csv") }, aggregates: [count], threads: 2 });
const standalone = run({ t: [{ g: "a", y: 1, x: 1 }] }).toRows()[0].n;
console.log(JSON.stringify([result.toRows(), standalone]));
`;

/** Notes each worker thread that starts, so that the check fails if none does. */
const WORKER_WATCH = 'data:text/javascript,process.on("worker", () => process.stdout.write("worker\\n"))';

function tryInstalled(folder: string, specifier: string, runtimes: readonly string[]): void {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", specifier);
  const bin = join(folder, "node_modules/.bin/sinter");
  run(folder, bin, "compile", QUERY, "--schema", "t=g string, y double, x double", "-o", "plan.mjs");
  run(folder, bin, "playground", "--out", "site");
  assert.match(readFileSync(join(folder, "site/index.html"), "utf8"), /<title>/);
  for (const name of ["main.mjs", "typed.mts"]) writeFileSync(join(folder, name), PROGRAM);
  run(
    folder,
    process.execPath,
    resolve("node_modules/typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "typed.mts",
  );

  const command = [bin, "query", QUERY, "-t", "t=../points.csv", "--threads", "2", "--format", "json"];
  for (const runtime of runtimes) {
    assert.deepEqual(JSON.parse(run(folder, runtime, ...command)), EXPECTED);
    assert.deepEqual(JSON.parse(run(folder, runtime, "main.mjs")), [EXPECTED, 1]);
    console.log(`${specifier.split(":")[0]} install works on ${runtime} ${run(folder, runtime, "--version").trim()}`);
  }
  for (const args of [command, ["main.mjs"]])
    assert.match(run(folder, process.execPath, "--import", WORKER_WATCH, ...args), /^worker\n/);
}

const root = mkdtempSync(join(tmpdir(), "sinter-package-"));
try {
  const lines = Array.from({ length: ROWS }, (_, x) => (x % 2 === 0 ? `a,${2 * x},${x}\n` : `b,${3 * x},${x}\n`));
  writeFileSync(join(root, "points.csv"), `g,y,x\n${lines.join("")}`);
  const tarball = join(
    root,
    run(".", "npm", "pack", "--silent", "--pack-destination", root).trim().split("\n").at(-1) ?? "",
  );
  console.log(run(".", "npx", "publint", "run", "--strict", tarball));
  console.log(run(".", "npx", "attw", "--profile", "esm-only", "--format", "ascii", tarball));
  tryInstalled(join(root, "packed"), `file:${tarball}`, [process.execPath, ...process.argv.slice(2)]);
  tryInstalled(join(root, "cloned"), `git+${pathToFileURL(resolve("."))}`, [process.execPath]);
} finally {
  rmSync(root, { recursive: true });
}
