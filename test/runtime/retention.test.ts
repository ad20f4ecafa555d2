// Nothing of the user's stays in memory after a run.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { dictionary, tableFromArrays, utf8 } from "@uwdata/flechette";
import { describe, expect, test } from "vitest";
import { Lifter } from "../../src/codegen/lifting/lifter.js";
import { compile, sql, sqlAsync } from "../../src/index.js";
import { COPY_BYTES } from "../../src/runtime/groups/copies.js";
import { KeyTable } from "../../src/runtime/groups/key-table.js";
import { PINNED_TABLES } from "../../src/runtime/groups/pinned.js";
import { lendScratch } from "../../src/runtime/groups/scratch.js";
import { THRESHOLDS } from "../../src/runtime/groups/thresholds.js";
import { patch } from "../properties/watch.js";
import { ENGINES, thrownBy } from "../support/engines.js";
import { compileWith } from "../support/plans.js";

const ROWS = 6000;
const schemas = { t: "k int, far bigint, g string, x double" };

const makeColumns = () => ({
  k: Int32Array.from({ length: ROWS }, (_, row) => 1 + (row % 7)),
  far: BigInt64Array.from({ length: ROWS }, (_, row) => BigInt(row % 900) << 40n),
  g: Array.from({ length: ROWS }, (_, row) => `name ${row % 11}`),
  x: Float64Array.from({ length: ROWS }, (_, row) => 1 + (row % 5)),
});

const AGGREGATIONS = [
  "SELECT k, sum(x) FROM t WHERE x > 1 GROUP BY k",
  "SELECT far, g, median(x) FROM t GROUP BY far, g",
  "SELECT g, count(DISTINCT k), count(DISTINCT x) FROM t GROUP BY g",
  "SELECT upper(g), max(x) FROM t WHERE g LIKE '%1%' GROUP BY 1",
  "SELECT k, g, avg(x) FROM t GROUP BY ROLLUP(k, g)",
  "SELECT sum(x) FROM t WHERE k > 2",
];
const QUERIES = [
  ...AGGREGATIONS,
  "SELECT x / sum(x) OVER (PARTITION BY far) FROM t",
  "SELECT g FROM t WHERE k > 2 ORDER BY g LIMIT 3",
];

/** The names of the scratch memory's arrays that are not all zeros. */
function usedScratch() {
  const scratch = lendScratch();
  const tables = Array.from({ length: PINNED_TABLES }, (_, at) => scratch.pinned(at)).flatMap(
    ({ numbers, ranges, opened }, at) => [numbers, ranges, opened].map((array) => [`pinned ${at}`, array] as const),
  );
  const arrays = [...Object.entries({ ...scratch.block }), ...Object.entries({ ...scratch.copies }), ...tables];
  return [...arrays, ["copies", scratch.copies.view(Uint8Array, 0, COPY_BYTES)] as const]
    .filter(([, array]) => ArrayBuffer.isView(array))
    .filter(([, { buffer, byteLength }]) => !Buffer.from(buffer).equals(Buffer.alloc(byteLength)))
    .map(([name]) => name);
}

describe("the scratch memory is all zeros", () => {
  const t = makeColumns();

  test("but during a run", () => {
    let used: string[] = [];
    function* batches() {
      yield t;
      used = usedScratch();
    }
    compileWith(QUERIES[0], { schemas }, { thresholds: { ...THRESHOLDS, cachedBytes: 0 } }).run({ t: batches() });
    expect(used).toEqual(expect.arrayContaining(["keys", "rows", "groups", "pinned 0", "copies"]));
    expect(usedScratch()).toEqual([]);
  });

  test.each(QUERIES)("after %s", async (query) => {
    for (const engine of ENGINES) {
      const plan = compile(query, { schemas, engine });
      plan.run({ t });
      expect(usedScratch()).toEqual([]);
      await plan.runAsync({ t: [t, t] });
      expect(usedScratch()).toEqual([]);
    }
  });

  test.each(QUERIES)("after the source fails in %s", async (query) => {
    function* failing() {
      yield t;
      throw new Error("The source broke.");
    }
    async function* failingLater() {
      yield* failing();
    }
    const plan = compile(query, { schemas });
    expect(() => plan.run({ t: failing() })).toThrow("The source broke.");
    expect(usedScratch()).toEqual([]);
    await expect(plan.runAsync({ t: failingLater() })).rejects.toThrow("The source broke.");
    expect(usedScratch()).toEqual([]);
  });

  test("after an error in the fused loop", () => {
    const plan = compile("SELECT k, sum(1 / x) FROM t GROUP BY k", { schemas });
    const bad = { ...t, x: t.x.map((x, row) => (row === 5000 ? 0 : x)) };
    for (const run of [() => plan.run({ t: bad }), () => plan.createState().update(bad)]) {
      expect(thrownBy(run).code).toBe("DIVIDE_BY_ZERO");
      expect(usedScratch()).toEqual([]);
    }
  });

  test.each(AGGREGATIONS)("after each call on a state of %s", (query) => {
    const plan = compile(query, { schemas });
    const state = plan.createState();
    for (const call of [
      () => state.update(t),
      () => state.merge(plan.createState().update(t)),
      () => state.merge(state.serialize()),
      () => state.serialize(),
      () => state.result(),
    ]) {
      call();
      expect(usedScratch()).toEqual([]);
    }
  });
});

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const TABLES = {
  columns: makeColumns,
  objects: () => makeColumns().g.map((g, row) => ({ g, k: row % 7, far: BigInt(row) << 40n, x: row + 1 })),
  utf8: () => tableFromArrays(makeColumns(), { types: { g: utf8() } }),
  dictionary: () => tableFromArrays(makeColumns(), { types: { g: dictionary(utf8()) } }),
};

describe.each(Object.keys(TABLES))("a table of %s, its dictionaries and its keys are collected", (form) => {
  const plans = QUERIES.flatMap((query) => ENGINES.map((engine) => compile(query, { schemas, engine })));

  test.each([
    ["while the plans are kept", (t) => plans.map((plan) => plan.run({ t }))],
    ["while sql caches the plans", (t) => QUERIES.map((query) => sql(query, { schemas, tables: { t } }))],
    ["after asynchronous runs", (t) => QUERIES.map((query) => sqlAsync(query, { schemas, tables: { t } }))],
  ])("%s", async (_, run) => {
    const references: [string, WeakRef<object>][] = [];
    const track = (parts) => {
      for (const [name, part] of Object.entries(parts)) if (part) references.push([name, new WeakRef(part)]);
    };
    patch(
      KeyTable.prototype,
      "keys",
      (original) =>
        function (this: KeyTable) {
          track({ keys: this, buffers: this.table.buffers, interner: this.interners.find(Boolean) });
          return original.call(this);
        },
    );
    patch(
      Lifter.prototype,
      "prepare",
      (original) =>
        function (this: Lifter, given) {
          const prepared = original.call(this, given);
          for (const { values, dictionary, text } of [...given, ...prepared.columns])
            track({ values: values.buffer ?? values, dictionary, bytes: text?.bytes.buffer });
          return prepared;
        },
    );
    await (async () => {
      const t = TABLES[form]();
      track({ table: t, row: t[0], texts: t.g, numbers: t.x?.buffer });
      await Promise.all(run(t));
    })();
    const alive = () => [...new Set(references.filter(([, part]) => part.deref()).map(([name]) => name))];
    // A WeakRef holds its target until the job ends, and so may a compilation in V8's background.
    for (let tries = 0; tries < 20 && alive().length > 0; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 10 * tries));
      collectGarbage();
    }
    expect(references.map(([name]) => name)).toEqual(expect.arrayContaining(["table", "keys", "interner"]));
    expect(alive()).toEqual([]);
  });
});
