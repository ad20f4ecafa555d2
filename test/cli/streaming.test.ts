// The command writes rows as they come.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { CLI, workspace } from "./command.js";

const { folder, run, sinter, rows, failure, write, read } = workspace();

const ROWS = 300_000;
const EARLY = `x\n${"1\n".repeat(ROWS)}`;
const WIDENED = `x\n${"1.0\n".repeat(ROWS)}0.5\n`;
write("late.csv", `${EARLY}0.5\n`);

/** So little that the rows cannot be held until the scan ends. */
const SMALL = ["--memory-limit", "1MB"];
const CSV = ["--format", "csv"];
const temporaries = (path = "") => readdirSync(join(folder, path)).filter((name) => name.endsWith(".tmp"));

describe("a type that widens late", () => {
  test.each(["csv", "jsonl", "arrow", "parquet"])("starts a file of %s again", (format) => {
    sinter("query", "SELECT x FROM 'late.csv'", "-o", `out.${format}`, ...SMALL);
    expect(rows("query", `SELECT count(*) n, sum(x) s FROM 'out.${format}'`)).toEqual([{ n: ROWS + 1, s: ROWS + 0.5 }]);
    if (format === "csv") expect(read("out.csv") === WIDENED).toBe(true);
    expect(temporaries()).toEqual([]);
  });

  test.each([[[]], [SMALL], [[...SMALL, "--strict", "--threads", "2"]]])("is settled for a pipe, with %j", (flags) => {
    expect(sinter("query", "SELECT x FROM 'late.csv'", ...CSV, ...flags) === WIDENED).toBe(true);
  });

  test("is settled for groups that threads make", () => {
    const query = "SELECT x, count(*) n FROM 'late.csv' GROUP BY x";
    expect(sinter("query", query, ...CSV, "--threads", "2")).toBe(`x,n\n1.0,${ROWS}\n0.5,1\n`);
  });

  test("is settled within the first bytes of standard input", () => {
    const input = `${EARLY}0.5\n`;
    expect(run(["query", "SELECT x FROM '-'", ...CSV], input).stdout === WIDENED).toBe(true);
    expect(run(["query", "SELECT x FROM '-'", "-o", "piped.csv", ...SMALL], input).stderr).toBe("");
    expect(read("piped.csv") === WIDENED).toBe(true);
  });

  test("fails beyond them, names the flag, and leaves the old file", () => {
    const input = `x,pad\n${`1,${"p".repeat(1000)}\n`.repeat(50_000)}0.5,p\n`;
    write("kept.csv", "old");
    for (const flags of [CSV, ["-o", "kept.csv"]]) {
      const { status, stdout, stderr } = run(["query", "SELECT x FROM '-'", ...flags], input);
      expect(stderr).toMatch(/COLUMN_TYPE_CHANGED.*--schema/);
      expect(status).toBe(1);
      expect(stdout).not.toContain(".");
    }
    expect([read("kept.csv"), temporaries()]).toEqual(["old", []]);
  });
});

test("--strict writes nothing if a warning comes late", () => {
  write("joined.csv", `a,b\n${"p,q\n".repeat(ROWS)}a,b\np,q\n`);
  const args = ["query", "SELECT * FROM 'joined.csv'", "--header", "--strict", ...SMALL];
  expect(failure(1, ...args, ...CSV)).toContain("HEADER_REPEATED");
  expect(failure(1, ...args, "-o", "strict.csv")).toContain("HEADER_REPEATED");
  expect(readdirSync(folder)).not.toContain("strict.csv");
  expect(temporaries()).toEqual([]);
});

/** Starts the command on standard input. `feed` says whether a megabyte more was taken before the patience ran out. */
function startOnInput(...flags) {
  const args = [CLI, "query", "SELECT x FROM '-'", "--schema", "x int", ...flags];
  const child = spawn(process.execPath, args, { cwd: folder });
  child.stdin.on("error", () => undefined).write("x\n");
  const feed = (patience) =>
    Promise.race([
      new Promise((resolve) => child.stdin.write("1234567\n".repeat(1 << 17), () => resolve(true))),
      setTimeout(patience, false, { ref: false }),
    ]);
  return { child, feed, exit: once(child, "exit") };
}

test("a reader that takes nothing holds the scan up", async () => {
  const { child, feed, exit } = startOnInput(...CSV);
  let fed = 0;
  await feed(0);
  await once(child.stdout, "readable");
  while (fed < 32 && (await feed(500))) fed++;
  expect(fed).toBeLessThan(32);
  child.stdin.end();
  child.stdout.resume();
  expect(await exit).toEqual([0, null]);
});

test.skipIf(process.platform === "win32").each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s leaves no file while rows are still coming", async (signal, status) => {
  mkdirSync(join(folder, signal));
  const { child, feed, exit } = startOnInput("-o", `${signal}/out.csv`);
  while (temporaries(signal).length === 0 && child.exitCode === null) await feed(1000);
  child.kill(signal);
  expect(await exit).toEqual([status, null]);
  expect(readdirSync(join(folder, signal))).toEqual([]);
});
