import { expect, test } from "vitest";
import { compileModule, defineAggregate, sql } from "../../src/index.js";
import { ENGINES } from "../support/engines.js";
import { loadModule } from "../support/modules.js";
import { compileWith } from "../support/plans.js";
import {
  asArrow,
  asBatches,
  FORMS,
  forCases,
  isFullSearch,
  randomRows,
  randomThresholds,
  schemas,
} from "./long-tables.js";
import { AGGREGATES, expectRows, FILTERS, groupsOf, KEYS, ORDERED, ORDERLESS } from "./oracle.js";
import { watch } from "./watch.js";

/** A query, its input, and the oracle's answer for any rows. */
function randomCase(
  dice,
  note,
  { keys = dice.some(KEYS, dice.pick([1, 1, 2, 4])), length = undefined, always = [] as string[] } = {},
) {
  const rows = randomRows(dice, length);
  const aggregates = dice
    .some(Object.keys(dice.chance(0.4) ? ORDERLESS : AGGREGATES), dice.pick([2, 6]))
    .concat(always);
  const filter = dice.chance(0.5) ? "true" : dice.pick(Object.keys(FILTERS));
  const grouping = keys.length > 0 ? `GROUP BY ${keys}` : "HAVING count(*) > 0";
  const query = `SELECT ${[...keys, ...aggregates]} FROM t WHERE ${filter} ${grouping}`;
  const [form, thresholds] = [dice.pick(FORMS), randomThresholds(dice)];
  note({ query, form, thresholds, length: rows.length });
  const answer = (part) =>
    groupsOf(part.filter(FILTERS[filter]), keys).map((group) => [
      ...group.key,
      ...aggregates.map((name) => AGGREGATES[name](group.rows)),
    ]);
  const plans = ENGINES.map((engine) => compileWith(query, { schemas, engine }, { thresholds }));
  return { query, rows, form, plans, answer };
}

function checkEngines(dice, { query, rows, form, plans, answer }, t = asBatches(dice, rows, form)) {
  const compiled = plans[0].run({ t }).toText();
  expectRows(compiled, answer(rows));
  expectRows(plans[1].run({ t }).toText(), compiled);
  const again = dice.chance(0.5) ? plans[0] : loadModule(compileModule(query, { schemas }).code);
  expectRows(again.run({ t }).toText(), compiled);
}

test("every kind of table gives a Map's groups, and the same bits on both engines and in a module", () => {
  const counts = watch();
  forCases(80, (dice, note) => checkEngines(dice, randomCase(dice, note)));
  if (!isFullSearch) return;
  expect(counts["fused rows"]).toBeGreaterThan(10_000);
  expect(counts["fused exits"]).toBeGreaterThan(5);
  expect(counts["blocks in a KeySet"]).toBeGreaterThan(2);
  for (const from of ["IndexedTable", "HashedTable"])
    for (const to of ["IndexedTable", "HashedTable"])
      expect(counts[`${from} to ${to}`], `${from} to ${to}`).toBeGreaterThan(2);
});

test("the fused loop goes on from chunk to chunk of a long batch", () => {
  const counts = watch();
  forCases(3, (dice, note) => {
    const long = randomCase(dice, note, { keys: [dice.pick(["b", "v"]), "g"], length: 17_000 });
    for (const row of long.rows) row.g &&= [...row.g][0];
    checkEngines(dice, long, [asArrow(dice, long.rows, dice.pick(["utf8", "dictionary"]))]);
  });
  if (isFullSearch) expect(counts["later chunks"]).toBeGreaterThan(0);
});

test("narrow rows widen at the first NULL, or at a merge", () => {
  forCases(12, (dice, note) => {
    const late = randomCase(dice, note, { length: 2500, always: ["count(*)", "sum(v)", "var_pop(x)", "median(x)"] });
    const turn = dice.pick([1200, 2000, 2499]);
    for (const [at, row] of late.rows.entries()) {
      row.v = at >= turn && at % 3 === 0 ? null : (row.v ?? 1);
      row.x ??= 2;
    }
    const [before, after] = [late.rows.slice(0, turn), late.rows.slice(turn)].map((rows) =>
      asBatches(dice, rows, late.form),
    );
    expect(late.plans[0].explain()).toContain("until a NULL comes");
    checkEngines(dice, late, [...before, ...after]);
    const [first, second] = [before, after].map((batches) => late.plans[0].createState().update(batches));
    expectRows(first.merge(second.serialize()).result().toText(), late.answer(late.rows));
  });
});

test("a percentile of many values is that of the sorted values, with ties, NaN and any order", () => {
  forCases(30, (dice, note) => {
    const [length, kinds, nanShare] = [4096 + dice.below(5000), dice.pick([2, 50, 1e6]), dice.pick([0, 0.01, 0.6])];
    const period = dice.pick([1, 1, 32]);
    const x = Float64Array.from({ length }, (_, at) =>
      dice.chance(nanShare) ? Number.NaN : at % period === 0 ? dice.below(kinds) : -1,
    );
    const fractions = [0, 0.001, 0.25, 0.5, 0.99, 1];
    note({ length, kinds, nanShare, period });
    const sorted = x.toSorted();
    const { p } = sql(`SELECT percentile(x, array(${fractions})) AS p FROM t`, { tables: { t: { x } } }).toRows()[0];
    for (const [at, fraction] of fractions.entries()) {
      const place = (length - 1) * fraction;
      const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
      expect(p[at]).toBe(low === high ? low : low + (place - Math.floor(place)) * (high - low));
    }
  });
});

test("a key of so many columns that a block holds fewer rows", () => {
  forCases(2, (dice, note) => {
    const keys = Array.from({ length: 70 }, (_, at) => `nullif(l % ${at + 2}, 1)`);
    checkEngines(dice, randomCase(dice, note, { keys, length: 1100 }));
  });
});

test("a user's aggregate may run queries of its own between rows", () => {
  forCases(3, (dice, note) => {
    const inner = randomCase(dice, note, { keys: ["v"], length: 700 });
    const [t, expected] = [asBatches(dice, inner.rows, inner.form), inner.answer(inner.rows)];
    const nosy = defineAggregate({
      name: "nosy",
      inputs: { id: "int" },
      returns: "int",
      create: () => 0,
      update(count, { id }) {
        if (id % 400 < 2) expectRows(inner.plans[0].run({ t }).toText(), expected);
        return count + 1;
      },
      merge: (count, later) => count + later,
      evaluate: (count) => count,
    });
    const rows = randomRows(dice, 2000);
    const kept = rows.filter(({ id }) => id > 100);
    for (const keys of [[], ["b", "g"]]) {
      const grouping = keys.length > 0 ? `GROUP BY ${keys}` : "";
      const names = ["sum(v)", "count(DISTINCT b)"];
      const query = `SELECT ${[...keys, "nosy(id)", ...names]} FROM t WHERE id > 100 ${grouping}`;
      const plan = compileWith(query, { schemas, aggregates: [nosy] }, { thresholds: randomThresholds(dice) });
      expectRows(
        plan.run({ t: asBatches(dice, rows, dice.pick(FORMS)) }).toText(),
        groupsOf(kept, keys).map((group) => [
          ...group.key,
          ...["count(*)", ...names].map((name) => AGGREGATES[name](group.rows)),
        ]),
      );
    }
  });
});

test("an aggregation without keys is right in block form", () => {
  const counts = watch();
  forCases(20, (dice, note) => {
    const always = [dice.pick(["var_pop(x)", "regr_avgy(x, v)"])];
    checkEngines(dice, randomCase(dice, note, { keys: [], length: 3000, always }));
  });
  if (isFullSearch) expect(counts["block rows"]).toBeGreaterThan(3000);
});

test("a block with an infinity is taken again row by row", () => {
  const counts = watch();
  const x = Float64Array.from({ length: 4000 }, (_, row) => (row === 3000 ? Infinity : row));
  for (const engine of ENGINES) {
    const plan = compileWith("SELECT count(x), sum(x), var_pop(x) FROM t", { tables: { t: { x } }, engine }, {});
    expect(plan.run({ t: { x } }).toText()).toEqual([["4000", "Infinity", "NaN"]]);
  }
  expect(counts["refused blocks"]).toBeGreaterThan(0);
});

test("a state can be updated, read, merged and serialised in any order", () => {
  forCases(25, (dice, note) => {
    const { rows, form, plans, answer } = randomCase(dice, note);
    let state = plans[0].createState();
    for (let done = 0; done < rows.length; ) {
      const part = rows.slice(done, done + 1 + dice.below(dice.pick([40, 1500, 1500])));
      const batches = asBatches(dice, part, form);
      const other = () => dice.pick(plans).createState();
      done += part.length;
      state = dice.pick([
        () => state.update(batches),
        () => state.update(batches),
        () => state.merge(other().update(batches)),
        () => state.merge(other().update(batches).serialize()),
        () => other().merge(state.serialize()).update(batches),
        () => other().merge(state).update(batches),
      ])();
      if (done === rows.length || dice.chance(0.25)) expectRows(state.result().toText(), answer(rows.slice(0, done)));
    }
  });
});

test("runs that interleave share the scratch memory and keep their own answers", () => {
  const counts = watch();
  forCases(10, (dice, note) => {
    const keys = () => dice.some(["b", "v", "k % 5", "g", "k"], 2);
    const [outer, inner] = [0, 1].map(() => randomCase(dice, note, { keys: keys(), length: 2000 }));
    const other = dice.chance(0.3) ? outer : inner;
    const state = other.plans[0].createState();
    const [whole, expected] = [asBatches(dice, other.rows, other.form), other.answer(other.rows)];
    function* interrupted() {
      for (let start = 0; start < 2000; start += 500) {
        yield* asBatches(dice, outer.rows.slice(start, start + 500), outer.form);
        // As an asynchronous run does, these leave their table in the scratch memory between batches.
        state.update(asBatches(dice, other.rows.slice(start, start + 500), other.form));
        if (start === 500) expectRows(other.plans[0].run({ t: whole }).toText(), expected);
      }
    }
    expectRows(outer.plans[0].run({ t: interrupted() }).toText(), outer.answer(outer.rows));
    expectRows(state.result().toText(), expected);
  });
  if (isFullSearch) expect(counts["fused rows"]).toBeGreaterThan(10_000);
});

test("asynchronous runs take the scratch memory from one another", async () => {
  const counts = watch();
  const pending: (() => Promise<void>)[] = [];
  forCases(9, (dice, note) => {
    const { rows, form, plans, answer } = randomCase(dice, note, { keys: dice.some(["b", "v"], 2), length: 1500 });
    async function* batches() {
      for (let start = 0; start < rows.length; start += 300)
        yield* asBatches(dice, rows.slice(start, start + 300), form);
    }
    pending.push(async () => expectRows((await plans[0].runAsync({ t: batches() })).toText(), answer(rows)));
  });
  await Promise.all(pending.map((run) => run()));
  if (isFullSearch) expect(counts["fused rows"]).toBeGreaterThan(1000);
});

test("a window over whole partitions gives each row its group's aggregates", () => {
  forCases(15, (dice, note) => {
    const rows = randomRows(dice);
    const keys = dice.chance(0.1) ? [] : dice.some(KEYS, 2);
    const names = dice.some(Object.keys({ ...ORDERLESS, ...ORDERED }), 3).filter((name) => !name.startsWith("listagg"));
    const over = keys.length > 0 ? `OVER (PARTITION BY ${keys})` : "OVER ()";
    const query = `SELECT ${["id", ...names.map((name) => `${name} ${over}`)]} FROM t ORDER BY id`;
    const [form, thresholds] = [dice.pick(FORMS), randomThresholds(dice)];
    note({ query, form, thresholds });
    const expected: unknown[] = [];
    for (const group of groupsOf(rows, keys)) {
      const cells = names.map((name) => AGGREGATES[name](group.rows));
      for (const { id } of group.rows) expected[id] = [String(id), ...cells];
    }
    const t = asBatches(dice, rows, form);
    const [compiled, interpreted] = ENGINES.map((engine) =>
      compileWith(query, { schemas, engine }, { thresholds }).run({ t }).toText(),
    );
    expectRows(compiled, expected);
    expectRows(interpreted, compiled);
  });
});

test("medians of long and short lists survive their pages, a merge and a saved state", () => {
  forCases(2, (dice) => {
    const rows = Array.from({ length: 30_000 }, () => ({ k: Math.clz32(dice.below(2 ** 14)), x: dice.below(1e6) }));
    const expected = [...new Set(rows.map(({ k }) => k))].map((key) => [
      String(key),
      AGGREGATES["median(x)"](rows.filter(({ k }) => k === key)),
    ]);
    const query = "SELECT k, median(x) FROM t GROUP BY k";
    const plan = compileWith(query, { schemas }, { thresholds: randomThresholds(dice) });
    const cut = dice.below(rows.length);
    const [first, second] = [rows.slice(0, cut), rows.slice(cut)].map((part) => plan.createState().update(part));
    expectRows(plan.run({ t: rows }).toText(), expected);
    expectRows(plan.createState().merge(first.serialize()).merge(second).result().toText(), expected);
    expectRows(first.merge(second).result().toText(), expected);
  });
});

test("among so many keys that some share a hash, each keeps its own group", () => {
  const count = 400_000;
  const l = BigInt64Array.from({ length: 2 * count }, (_, row) => BigInt(row % count) ** 2n * 0x9e3779b97f4a7c15n);
  const id = Int32Array.from({ length: 2 * count }, (_, row) => row);
  const query = `SELECT count(*), min(n), max(n), min(span), max(span)
    FROM (SELECT count(*) AS n, max(id) - min(id) AS span FROM t GROUP BY l)`;
  const result = compileWith(query, { schemas }, {}).run({ t: { l, id } });
  expect(result.toText()).toEqual([[count, 2, 2, count, count].map(String)]);
});
