// The stages of a cluster job, with an array in place of the shuffle, against the same bundle's own `run`.
import { tableFromIPC } from "@uwdata/flechette";
import { describe, expect, test } from "vitest";
import { sql } from "../../src/index.js";
import { writeArrow } from "../../src/io/write/arrow.js";
import { readFrames, writeFrames } from "../../src/node/cluster/frames.js";
import { END, FAILURE } from "../../src/node/cluster/protocol.js";
import { loadBundle } from "./bundle.js";

const SCHEMA = "id bigint, k string, n int, x double, d decimal(30,2), day date, flag boolean";
const rows = sql(`
  SELECT id, CASE WHEN id % 11 > 0 THEN concat('é', CAST(id * 7919 % 97 AS STRING)) END AS k,
    CAST(CASE WHEN id % 13 > 0 THEN id * 31 % 50 END AS INT) AS n,
    CAST(CASE id % 7 WHEN 0 THEN 'NaN' WHEN 1 THEN '-0.0' WHEN 2 THEN '0.0' WHEN 3 THEN NULL ELSE CAST(id % 9 AS STRING) END AS DOUBLE) AS x,
    CAST(id % 17 * 1234567890123456789012.25 AS DECIMAL(30,2)) AS d,
    date_add(DATE '2020-01-01', CAST(id % 5 AS INT)) AS day, id % 3 = 0 AS flag
  FROM range(1200)`);

function arrowSlice(from: number, to: number, columns = "*") {
  const { fields, batches } = sql(`SELECT ${columns} FROM t WHERE id >= ${from} AND id < ${to}`, {
    tables: { t: rows },
  });
  return Buffer.concat([...writeArrow(fields, batches, "stream")]);
}

/** The ids of each batch of each partition. */
const PARTITIONS = [[0, 1, 300, 700], [], [700, 701], [701, 900, 1200]];

/** Pipes in memory, which like real ones move only so much at a time. */
function memoryPipes() {
  const pipes = [[], []];
  return {
    writeSync: (pipe, bytes, at) => pipes[pipe].push(bytes.subarray(at, at + 1000)) && pipes[pipe].at(-1).length,
    readSync(pipe, bytes, at, length) {
      const chunk = pipes[pipe].shift() ?? new Uint8Array(0);
      bytes.set(chunk.subarray(0, length), at);
      if (chunk.length > length) pipes[pipe].unshift(chunk.subarray(length));
      return Math.min(chunk.length, length);
    },
  };
}

function stage(cluster, task, input = [], isWhole = true) {
  const files = memoryPipes();
  writeFrames(files, 0, isWhole ? [...input, { tag: END, bytes: new Uint8Array(0) }] : input);
  const Worker = class {
    unref() {}
  };
  cluster.serve(task, { input: 0, output: 1 }, () => ({ ...files, Worker }));
  const output = [];
  for (const frame of readFrames(files, 1)) {
    if (frame.tag === FAILURE) throw new Error(new TextDecoder().decode(frame.bytes));
    output.push(frame);
  }
  return output;
}

const description = (cluster) => JSON.parse(new TextDecoder().decode(stage(cluster, { stage: "describe" })[0].bytes));

function runJob(cluster, partitions: number[][], buckets: number, flushBytes: number) {
  const { inputs, isGrouped, hasFinalStage } = description(cluster);
  const columns = inputs.map(({ name }, at) => `${name} AS c${at}`).join() || "0";
  const seed = { tag: 0, bytes: new Uint8Array(0) };
  const pieces = partitions.flatMap((edges, partition) => {
    const frames = edges.slice(1).map((end, at) => ({ tag: 0, bytes: arrowSlice(edges[at], end, columns) }));
    return stage(cluster, { stage: "partial", partition, buckets, flushBytes }, frames);
  });
  const shuffled = [...(isGrouped ? [] : [seed]), ...pieces].sort((a, b) => a.tag - b.tag);
  const merged = [2, 0, 1].flatMap((task) => {
    const share = shuffled.filter(({ tag }) => tag % 3 === task);
    return stage(cluster, { stage: "merge" }, share);
  });
  const frames = hasFinalStage ? stage(cluster, { stage: "final" }, [seed, ...merged]) : merged;
  // Arrays cannot be read back as a table, so the queries below cast theirs.
  const text = frames.flatMap(({ bytes }) => sql("SELECT * FROM t", { tables: { t: tableFromIPC(bytes) } }).toText());
  return { text, pieces, hasFinalStage };
}

describe.each([
  "SELECT count(*) FROM t",
  "SELECT count(DISTINCT k), sum(d), first(k), last(n), median(n) FROM t",
  "SELECT count(*) FROM t HAVING count(*) = 0",
  "SELECT k, count(*), sum(d), min(d), max(day), first(n), last(k), CAST(collect_list(id) AS STRING) FROM t GROUP BY k",
  "SELECT x, count(*), count(DISTINCT k), sum(DISTINCT n) FILTER (WHERE n > 48) FROM t GROUP BY x",
  "SELECT d, day, flag, id % 2, approx_count_distinct(n), max(k) FROM t GROUP BY ALL",
  "SELECT count(*) FROM t GROUP BY array(x, n % 2)",
  "SELECT k, sum(n) + 1 FROM t WHERE id > 5 GROUP BY k HAVING sum(n) > 250",
  "SELECT day, flag, grouping_id(), count(DISTINCT n) FROM t GROUP BY CUBE (day, flag)",
  "SELECT DISTINCT k, flag FROM t",
  "SELECT k, count(*) AS c FROM t GROUP BY k ORDER BY c DESC",
  "SELECT k, count(*) AS c FROM t GROUP BY k HAVING sum(n) % 2 = 0 ORDER BY c LIMIT 9 OFFSET 2",
  "SELECT k, n FROM t GROUP BY k, n LIMIT 500",
  "SELECT k, rank() OVER (ORDER BY count(*)), row_number() OVER (PARTITION BY max(n) ORDER BY count(*)) FROM t GROUP BY k",
  "SELECT * FROM (SELECT k, n, row_number() OVER (PARTITION BY n ORDER BY count(*)) AS r FROM t GROUP BY k, n) WHERE r <= 2",
  "SELECT count(*), CAST(collect_list(k) AS STRING) FROM (SELECT k, sum(n) AS s FROM t GROUP BY k) WHERE s > 250",
  "SELECT c, m, count(*) FROM (SELECT count(*) AS c, max(n) AS m FROM t GROUP BY k) GROUP BY ROLLUP (c, m)",
])("%s", (query) => {
  test.each([
    ["one bucket", PARTITIONS, 1, 2 ** 26],
    ["many buckets, flushed after every batch", PARTITIONS, 16, 1],
    ["no partitions", [], 4, 2 ** 26],
  ])("%s", async (_, partitions, buckets, flushBytes) => {
    const { cluster, run } = await loadBundle(query, { schemas: { t: SCHEMA } });
    const expected = run({ t: tableFromIPC(arrowSlice(0, partitions.length > 0 ? 1200 : 0)) }).toText();
    const { text, hasFinalStage } = runJob(cluster, partitions, buckets, flushBytes);
    if (hasFinalStage) expect(text).toEqual(expected);
    else
      expect(text.map((row) => JSON.stringify(row)).sort()).toEqual(expected.map((row) => JSON.stringify(row)).sort());
  });
});

test("groups are flushed when they outgrow the limit, and spread over the buckets", async () => {
  const { cluster } = await loadBundle("SELECT id, count(*) FROM t GROUP BY id", { schemas: { t: SCHEMA } });
  expect(runJob(cluster, [[0, 400, 800, 1200]], 8, 2 ** 26).pieces).toHaveLength(8);
  expect(runJob(cluster, [[0, 400, 800, 1200]], 8, 1).pieces).toHaveLength(24);
});

test.each(["SELECT k FROM t", "SELECT count(*) FROM (SELECT k FROM t LIMIT 3)", "SELECT count(*) FROM range(3)"])(
  "%s cannot be split",
  async (query) => {
    const { cluster } = await loadBundle(query, { schemas: { t: SCHEMA } });
    expect(() => description(cluster)).toThrow("PLAN_NOT_SPLITTABLE");
  },
);

test.each([
  "SELECT count(*) FROM t JOIN range(3) r ON r.id = t.id",
  "SELECT count(*) FROM t WHERE id > (SELECT avg(id) FROM t)",
  "SELECT count(*) FROM (SELECT id FROM t UNION ALL SELECT 1)",
])("%s is left to Spark to join first", async (query) => {
  const { cluster } = await loadBundle(query, { schemas: { t: SCHEMA } });
  expect(() => description(cluster)).toThrow(/PLAN_NOT_SPLITTABLE.*Join in Spark first/);
});

test("input that is cut short gives no answer", async () => {
  const { cluster } = await loadBundle("SELECT count(*) FROM t", { schemas: { t: SCHEMA } });
  const task = { stage: "partial", partition: 0, buckets: 1, flushBytes: 2 ** 26 };
  expect(() => stage(cluster, task, [{ tag: 0, bytes: arrowSlice(0, 9) }], false)).toThrow(/TASK_FAILED.*cut short/);
});
