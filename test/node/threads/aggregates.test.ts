import { expect, test } from "vitest";
import { defineAggregate, sqlAsync } from "../../../dist/index.js";
import { lines, workspace } from "../../cli/command.js";

const { rows, failure, sinter, write, read } = workspace();
const ROWS = 200_000;
const x = new Float64Array(new SharedArrayBuffer(8 * ROWS)).fill(2);

const imperative = (name, update) =>
  defineAggregate({
    name,
    inputs: { x: "double" },
    returns: "double",
    create: () => 0,
    update,
    merge: (a, b) => a + b,
    evaluate: (total) => total,
  });

async function run(aggregate) {
  let isDivided = false;
  const onProgress = ({ total }) => {
    isDivided = total !== undefined;
  };
  const options = { tables: { t: { x } }, aggregates: [aggregate], threads: 2, onProgress };
  const [{ value }] = (await sqlAsync(`SELECT ${aggregate.name}(x) value FROM t`, options)).toRows();
  return { value, isDivided };
}

test("declared and self-contained aggregates travel to the workers", async () => {
  const squares = defineAggregate({
    name: "squares",
    inputs: { x: "double" },
    buffer: { sum: 0 },
    update: (b, { x }) => ({ sum: b.sum + x * x }),
    merge: (a, b) => ({ sum: a.sum + b.sum }),
    evaluate: (b) => b.sum,
  });
  expect(await run(squares)).toEqual({ value: 4 * ROWS, isDivided: true });
  expect(await run(imperative("total", (sum, { x }) => sum + x))).toEqual({ value: 2 * ROWS, isDivided: true });
});

test("a closure keeps the library on one thread", async () => {
  const rate = { value: 3 };
  const scaled = imperative("scaled", (sum, { x }) => sum + rate.value * x);
  expect(await run(scaled)).toEqual({ value: 6 * ROWS, isDivided: false });
});

write("ones.csv", `x\n${lines(1000, () => 1)}`);
write(
  "mine.mjs",
  `import { isMainThread } from "node:worker_threads";
  import { defineAggregate } from "sinter";
  const define = (name, inWorker) => defineAggregate({
    name, inputs: { x: "double" }, returns: "double", create: () => 0,
    update: (sum, { x }) => sum + (isMainThread ? 0 : inWorker(x)), merge: (a, b) => a + b, evaluate: (sum) => sum,
  });
  export const elsewhere = define("elsewhere", (x) => x);
  export default [define("exits", () => process.exit(3)), define("throws", () => JSON.parse("{"))];`,
);
const mine = (name) => ["query", `SELECT ${name}(x) n FROM 'ones.csv'`, "--aggregates", "mine.mjs", "--threads", "2"];

test("the command's workers import a module of closures", () => {
  const [{ n }] = rows(...mine("elsewhere"));
  expect(n).toBeGreaterThan(400);
  expect(n).toBeLessThan(600);
  sinter(...mine("elsewhere"), "--save-state", "mine.state");
  expect(rows("merge", "mine.state", "mine.state", "--aggregates", "mine.mjs")).toEqual([{ n: 2 * n }]);
});

test("a module gets the running copy of sinter, whatever its project has", () => {
  write("project/node_modules/sinter/index.js", 'throw new Error("The other copy was loaded");');
  write("project/mine.mjs", `import "sinter/io";\n${read("mine.mjs")}`);
  const [{ n }] = rows(...mine("elsewhere").with(3, "project/mine.mjs"));
  expect(n).toBeGreaterThan(400);
});

test("a worker that dies or throws fails the query", () => {
  expect(failure(1, ...mine("exits"))).toMatch(/^\[WORKER_FAILED\].*code 3/);
  expect(failure(1, ...mine("throws"))).toMatch(/^\[FAILED_EXECUTE_UDF\]/);
});

test("a module that gives no aggregates is refused", () => {
  write("empty.mjs", "export const x = 1;");
  write("broken.mjs", "export const = ;");
  for (const name of ["empty.mjs", "broken.mjs"]) {
    expect(failure(1, "query", "SELECT 1", "--aggregates", name)).toMatch(/^\[INVALID_AGGREGATES_MODULE\].*\nin /);
  }
});
