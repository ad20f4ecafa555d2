import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { CLI, lines, workspace } from "./command.js";

const { folder, run, rows, sinter, failure, write } = workspace();

test("warnings go to standard error, and --strict makes them errors", () => {
  write("report.csv", "shop,n\na,1\nb,5\nSubtotal,6\n");
  const query = ["query", "SELECT count(*) FROM 'report.csv'"];
  expect(run(query)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^Warning: \[AMBIGUOUS_TOTALS].*--totals.*\nin report.csv, line 4\n$/),
  });
  expect(failure(1, ...query, "--strict")).toMatch(/^\[AMBIGUOUS_TOTALS]/);
  expect(failure(1, ...query, "--strict", "--save-state", "s.state")).toMatch(/^\[AMBIGUOUS_TOTALS]/);
});

test("--totals drop says the same on any number of threads", () => {
  write("long.csv", `shop,n\n${`${lines(30_000, (row) => `shop ${row % 5},2`)}Subtotal,60000\n`.repeat(4)}`);
  for (const threads of ["1", "2", "3"]) {
    const { stdout, stderr } = run([
      "query",
      "SELECT sum(n) AS n FROM 'long.csv'",
      "--totals",
      "drop",
      "--threads",
      threads,
      "--format",
      "csv",
    ]);
    expect([stdout, stderr]).toEqual([
      "n\n240000\n",
      "Warning: [TOTALS_DROPPED] Dropped 4 rows of totals.\nin long.csv, line 30002\n",
    ]);
  }
});

test("states of spelled columns merge, also with one that knows no spelling", () => {
  const query = "SELECT max(n) AS most, sum(n) AS total FROM t";
  write("a.jsonl", '{"n":"25"}\n{"n":"30"}\n');
  write("b.jsonl", '{"n":"9"}\n{"n":"100"}\n');
  sinter("query", query, "-t", "t=a.jsonl", "--schema", "t=n string", "--save-state", "a.state");
  sinter("query", query, "-t", "t=b.jsonl", "--save-state", "b.state");
  expect(rows("merge", "a.state", "b.state")).toEqual([{ most: "100", total: 164 }]);
});

test("describe suggests a type, and lists nested fields", () => {
  write("pay.jsonl", '{"pay":"$5.50","at":{"city":"x"}}\n{"pay":"$7"}\n');
  expect(sinter("describe", "pay.jsonl")).toMatch(
    /pay +\| string \| declare it with --schema 't=pay double'.*at\.city \| string \| not in \*/s,
  );
});

test.each([
  ["SELECT count(*) FROM 'pipe'"],
  ["SELECT count(*) FROM 'pipe'", "-o", "out.csv"],
  ["SELECT 1", "-o", "pipe", "--format", "csv"],
])("Ctrl-C ends %s while it waits for a FIFO", async (...args) => {
  execFileSync("sh", ["-c", "rm -f pipe && mkfifo pipe"], { cwd: folder });
  const child = spawn(process.execPath, [CLI, "query", ...args], { cwd: folder });
  await setTimeout(1500);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});

test("-o /dev/stdout ends quietly when the pipe closes", () => {
  const command = `"$0" "$1" query "SELECT id FROM range(1000000)" --format csv -o /dev/stdout | head -1`;
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", command, process.execPath, CLI], {
    encoding: "utf8",
  });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: "id\n", stderr: "" });
});
