import { expect, test } from "vitest";
import { sqlAsync } from "../../../dist/index.js";
import { readFile } from "../../../dist/node/index.js";
import { lines, workspace } from "../../cli/command.js";

const { write } = workspace();
const ROWS = 200_000;

function shared(cell) {
  const column = new Int32Array(new SharedArrayBuffer(4 * ROWS));
  for (let at = 0; at < ROWS; at++) column[at] = cell(at);
  return column;
}

const columns = { k: shared((at) => at % 1000), x: shared((at) => at) };
const csv = write("facts.csv", `k,x\n${lines(ROWS, (at) => `${at % 1000},${at}`)}`);
const d = Array.from({ length: 700 }, (_, at) => ({ k: (at * 2) % 1200, name: at % 9 ? `n${at % 5}` : null, w: at }));
const none = { k: new Int32Array(0), name: [] };

async function run(query, t, threads) {
  const steps = [];
  const onProgress = (step) => steps.push(step);
  const text = (await sqlAsync(query, { tables: { t, d, none }, threads, onProgress })).toText();
  return { text, steps };
}

test.each([
  ["SELECT name, count(*), sum(x) FROM t JOIN d USING (k) GROUP BY name", true],
  ["SELECT name, sum(x * w), median(x) FROM d JOIN t USING (k) GROUP BY name", true],
  ["SELECT name, count(*) FROM t LEFT JOIN d ON t.k = d.k AND x % 700 > w GROUP BY name", true],
  ["SELECT x % 50000, max(name) FROM t JOIN d USING (k) GROUP BY 1", true],
  ["SELECT count(*), sum(w) FROM t ASOF JOIN d MATCH_CONDITION (x >= w) USING (k)", true],
  ["SELECT sum(x) FROM t WHERE k NOT IN (SELECT k FROM d) AND x > (SELECT max(w) FROM d)", true],
  ["SELECT count(*), max(name) FROM t LEFT JOIN none USING (k) WHERE x >= 0", true],
  ["SELECT name, sum(n) FROM (SELECT k, sum(x) n FROM t GROUP BY k) JOIN d USING (k) GROUP BY name", true],
  ["SELECT sum(x) FROM t JOIN d USING (k) UNION ALL SELECT max(x) FROM t", true],
  ["SELECT count(*), count(x), count(w) FROM t FULL JOIN d USING (k)", false],
  ["SELECT count(*) FROM d WHERE k IN (SELECT k FROM t)", false],
])("threads give one thread's answer: %s", async (text, isShared) => {
  const query = `SELECT * FROM (${text}) ORDER BY ALL`;
  const expected = (await run(query, columns, 1)).text;
  const inMemory = await run(query, columns, 3);
  expect(inMemory.text).toEqual(expected);
  // Only a run that was really divided knows the total of a table in memory.
  expect(inMemory.steps.some(({ total }) => total !== undefined)).toBe(isShared);

  const fromFile = await run(query, readFile(csv), 3);
  expect(fromFile.text).toEqual(expected);
  expect(fromFile.steps).toEqual(fromFile.steps.toSorted((a, b) => a.done - b.done));
});
