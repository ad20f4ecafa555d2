// The command's code cache, in a copy of the built package.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { CAN_RUN_SCRIPT } from "../../src/cli/script.js";
import { workspace } from "./command.js";

const { folder } = workspace();
for (const path of ["package.json", "dist/cli.js", "dist/cli"]) cpSync(path, join(folder, path), { recursive: true });
symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
const cache = join(folder, "dist/cache");

/** Runs a query, after the shell's commands in `setUp`. */
function expectAnswer(setUp = "") {
  const command = [process.execPath, "dist/cli.js", "query", "SELECT count(*) n FROM 'sales.csv' WHERE false"];
  const outcome = spawnSync("sh", ["-c", `${setUp}\nexec "$@" --format csv`, "sh", ...command], {
    cwd: folder,
    env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: "" },
    encoding: "utf8",
  });
  expect(outcome).toMatchObject({ status: 0, stdout: "n\n0\n", stderr: "" });
}

function cacheFile() {
  const names = readdirSync(cache);
  expect(names).toHaveLength(1);
  return join(cache, names[0]);
}

function expectCacheInUse() {
  const written = statSync(cacheFile()).mtimeMs;
  expectAnswer();
  expect(statSync(cacheFile()).mtimeMs).toBe(written);
}

describe.runIf(CAN_RUN_SCRIPT)("the code cache", () => {
  beforeEach(() => rmSync(cache, { recursive: true, force: true }));

  test("is written once", () => {
    expectAnswer();
    expectCacheInUse();
  });

  test.each([
    ["a zeroed block", (bytes) => bytes.fill(0, 16 * 4096, 17 * 4096)],
    ["only zeros", (bytes) => bytes.fill(0)],
    ["its end missing", (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ["no bytes", (bytes) => bytes.subarray(0, 0)],
  ])("is replaced if it has %s", (_, damage) => {
    expectAnswer();
    const damaged = damage(readFileSync(cacheFile()));
    writeFileSync(cacheFile(), damaged);
    expectAnswer();
    expect(readFileSync(cacheFile()).equals(damaged)).toBe(false);
    expectCacheInUse();
  });

  test("leaves no file after a failed write", () => {
    expectAnswer("ulimit -f 8");
    expect(readdirSync(cache)).toEqual([]);
  });

  test("is not needed where its folder cannot be made", () => {
    writeFileSync(cache, "");
    expectAnswer();
  });

  test("can be turned off", () => {
    expectAnswer("export NODE_DISABLE_COMPILE_CACHE=1");
    expect(readdirSync(join(folder, "dist"))).not.toContain("cache");
  });
});
