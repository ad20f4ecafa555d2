// In a small heap a query answers or is refused. V8 never aborts.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { firstUnlessThorough, IS_THOROUGH } from "../support/effort.js";
import { CLI, lines, workspace } from "./command.js";

const { folder } = workspace();
const inputs = workspace();

const SHORT = "concat('customer number ', id, ' of the shop')";
const LONG = "rpad(string(id), 50000, 'x')";
/** V8 makes this without copying its parts, unless it is told to. */
const JOINED = "concat(id, rpad('x', 100000, 'y'))";

const TOO_LARGE = [
  `SELECT id, max(${SHORT}) FROM range(2000000) GROUP BY id`,
  "SELECT size(collect_list(upper(rpad(string(id), 500000, 'x')))) FROM range(1000)",
  `SELECT id, max(${JOINED}) FROM range(3000) GROUP BY id`,
  "SELECT collect_list(id) OVER (ORDER BY id) FROM range(20000)",
  `SELECT collect_list(${JOINED}) FROM range(3000)`,
  `SELECT array(${JOINED}) FROM range(3000) ORDER BY id DESC`,
  `SELECT lag(${JOINED}) OVER (ORDER BY id) FROM range(3000)`,
  "SELECT array(id, id + 1) AS a FROM range(1500000) ORDER BY a DESC",
  "SELECT CAST(id AS decimal(38,20)) AS d FROM range(3000000) ORDER BY d DESC",
  `SELECT id % 1000, collect_list(${SHORT}) FROM range(3000000) GROUP BY 1`,
  "SELECT size(collect_list(id)) FROM range(30000000)",
  "SELECT size(collect_set(id)) FROM range(6000000)",
  `SELECT size(collect_set(${SHORT})) FROM range(3000000)`,
  `SELECT listagg(${SHORT}, ',') FROM range(2000000)`,
  "SELECT listagg('a', rpad('x', 10000, 'y')) FROM range(30000)",
  `SELECT collect_set(${SHORT}) OVER (ORDER BY id ROWS 500 PRECEDING) FROM range(100000)`,
  `SELECT listagg(${SHORT}) OVER (ORDER BY id) FROM range(6000)`,
  `SELECT collect_list(${SHORT}) OVER (PARTITION BY id % 100000) FROM range(2000000)`,
  `SELECT mode(${SHORT}) FROM range(2000000)`,
  "SELECT count(DISTINCT array(id)) FROM range(1500000)",
  "SELECT length(upper(rpad(string(id), 90000000, 'é'))) FROM range(2)",
  "SELECT size(split(rpad(string(id), 10000000, 'ab,'), ',')) FROM range(2)",
  "SELECT length(reverse(rpad(string(id), 8000000, 'ж'))) FROM range(2)",
  "SELECT length(translate(rpad(string(id), 8000000, 'a'), 'a', 'b')) FROM range(2)",
  "SELECT length(replace(rpad(string(id), 8000000, 'a'), 'a', 'b')) FROM range(2)",
  "SELECT length(regexp_replace(rpad(string(id), 8000000, 'a'), 'a', 'b')) FROM range(2)",
  "SELECT id, max(upper(rpad(string(id), 1500, 'ж'))) FROM range(100000) GROUP BY id",
  "SELECT id, max(rpad(string(id), 44000, 'ж')) FROM range(5000) GROUP BY id",
  "SELECT lag(rpad(string(id), 44000, 'ж')) OVER (ORDER BY id) FROM range(5000)",
];

/** These keep little, or keep it outside the heap. */
const FITTING = [
  `SELECT ${LONG} FROM range(3000) ORDER BY id DESC`,
  `SELECT upper(${LONG}) FROM range(3000)`,
  `SELECT ${LONG} AS k, count(*) FROM range(3000) GROUP BY k`,
  `SELECT sum(length(upper(${LONG}))), max(upper(${LONG})) FROM range(8000)`,
  `SELECT ${SHORT} AS s FROM range(2000000) ORDER BY s DESC`,
  "SELECT id * 4000000000000 AS l FROM range(2300000) ORDER BY l DESC",
  `SELECT id, max(${SHORT}) FROM range(50000) GROUP BY id`,
  `SELECT size(collect_list(${SHORT})) FROM range(100000)`,
];

const ANSWER_OR_REFUSAL = /^(0 $|1 \[MEMORY_LIMIT_EXCEEDED\])/;

describe.each(firstUnlessThorough(1, [128, 64]))("in a heap of %i MiB", (mebibytes) => {
  function run(query, flags = ["--format", "csv"]) {
    const args = [`--max-old-space-size=${mebibytes}`, CLI, "query", query, ...flags, "-o", "out"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    rmSync(join(folder, "out"), { force: true });
    expect(readdirSync(folder)).toEqual(["sales.csv"]);
    return `${status} ${stderr}`;
  }

  test.each(firstUnlessThorough(4, TOO_LARGE))("%s does not abort", (query) => {
    expect(run(query)).toMatch(ANSWER_OR_REFUSAL);
  });

  test.runIf(IS_THOROUGH)("long texts from a file do not abort, on one thread or two", () => {
    const text = lines(3000, (row) => `${row},${row}${"x".repeat(row < 300 ? 10 : 90_000)}`);
    const path = inputs.write("long.csv", `k,s\n${text}`);
    for (const query of [`SELECT k, max(s) FROM '${path}' GROUP BY k`, `SELECT size(collect_list(s)) FROM '${path}'`])
      for (const threads of ["1", "2"]) expect(run(query, ["--threads", threads])).toMatch(ANSWER_OR_REFUSAL);
  });

  test.each(firstUnlessThorough(1, FITTING))("%s answers", (query) => {
    expect(run(query)).toBe("0 ");
  });

  test("a table with one long cell answers", () => {
    expect(run("SELECT rpad('x', if(id = 0, 20000, 1), 'ж') FROM range(5000)", ["--format", "table"])).toBe("0 ");
  });
});
