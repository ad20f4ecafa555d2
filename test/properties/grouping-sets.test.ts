import { expect, test } from "vitest";
import { ENGINES } from "../support/engines.js";
import { compileWith } from "../support/plans.js";
import { asBatches, FORMS, forCases, isFullSearch, randomRows, randomThresholds, schemas } from "./long-tables.js";
import { AGGREGATES, DISTINCT, expectRows, FILTERS, groupsOf, ORDERLESS } from "./oracle.js";

const RULE = "merged grouping sets";

/** Each clause with its sets, as the positions of their keys. */
const CLAUSES = {
  "ROLLUP(#0, #1, #2)": ["012", "01", "0", ""],
  "CUBE(#0, #1, #2)": ["012", "01", "02", "12", "0", "1", "2", ""],
  "#0, ROLLUP(#1, #2)": ["012", "01", "0"],
  "GROUPING SETS ((#0, #1), (#1, #2), (#1), (#2), ())": ["01", "12", "1", "2", ""],
  "GROUPING SETS ((), (#0), (#0, #1), (#2))": ["", "0", "01", "2"],
  "GROUPING SETS ((#0, #1, #2), (#0), (#0), (), (#0, #1, #2), ())": ["012", "0", "0", "", "012", ""],
  "GROUPING SETS ((#0, #1), (#2), (#2))": ["01", "2", "2"],
};

/** Aggregates that the oracle lacks, whose states are objects or moments. */
const OTHERS = ["collect_set(v)", "mode(v)", "approx_count_distinct(h)", "approx_percentile(x, 0.5)", "corr(x, v)"];

function randomCase(dice, note) {
  const keys = dice.shuffled(["k", "j", "b", "day", "l", "d", "w", "f", "g", "array(v > 0)"]).slice(0, 3);
  const clause = dice.pick(Object.keys(CLAUSES));
  const mustExpand = dice.chance(0.25);
  const names = dice.some(Object.keys(ORDERLESS), 4);
  if (mustExpand) names.push(dice.pick(["first(id)", "last(v, true)", "listagg(v, ' ')", ...Object.keys(DISTINCT)]));
  const others = dice.chance(0.3) ? [dice.pick(OTHERS)] : [];
  const [filter, fewest] = [dice.pick(Object.keys(FILTERS)), dice.pick([0, 0, 2])];
  const query = `SELECT ${keys}, grouping_id(${keys}), ${[...names, "var_pop(0.1D + 0 * id)", ...others]} FROM t
    WHERE ${filter} GROUP BY ${clause.replace(/#(\d)/g, (_, at) => keys[at])} HAVING count(*) > ${fewest}`;
  const [form, thresholds] = [dice.pick(FORMS), randomThresholds(dice)];
  note({ query, form, thresholds });
  const answer = (rows) =>
    CLAUSES[clause].flatMap((set) => {
      const own = keys.filter((_, at) => set.includes(at));
      const id = keys.reduce((bits, key) => 2 * bits + +!own.includes(key), 0);
      return groupsOf(rows.filter(FILTERS[filter]), own)
        .filter((group) => group.rows.length > fewest)
        .map((group) => [
          ...keys.map((key) => group.key[own.indexOf(key)] ?? null),
          String(id),
          ...names.map((name) => AGGREGATES[name](group.rows)),
          "0.0",
        ]);
    });
  const plan = (engine, leftOutRule?) => compileWith(query, { schemas, engine }, { thresholds, leftOutRule });
  return { form, mustExpand, answer, plan };
}

const sorted = (rows) =>
  rows
    .map((row) => [JSON.stringify(row.slice(0, 4)), row])
    .sort(([a], [b]) => (a < b ? -1 : +(a > b)))
    .map(([, row]) => row);

/** The rows, with finite doubles beyond the keys as numbers, which may be rounded otherwise. */
function roughly(result) {
  const isRounded = (cell, at) => at > 3 && result.schema[at].type === "double" && Number.isFinite(Number(cell ?? "-"));
  return result.toText().map((row) => row.map((cell, at) => (isRounded(cell, at) ? Number(cell) : cell)));
}

const hasRuleApplied = (merged, expanded) => merged.explain() !== expanded.explain();

test("merged grouping sets give the answers of expanded ones, and a constant's variance stays 0", () => {
  let merges = 0;
  forCases(40, (dice, note) => {
    const { form, mustExpand, answer, plan } = randomCase(dice, note);
    const rows = randomRows(dice, dice.pick([1, 40, 300, 900]));
    const t = asBatches(dice, rows, form);
    const [compiled, interpreted, expanded] = [...ENGINES.map((engine) => plan(engine)), plan("compiled", RULE)];
    const merged = compiled.run({ t }).toText();
    if (hasRuleApplied(compiled, expanded)) merges++;
    if (mustExpand) expect(hasRuleApplied(compiled, expanded)).toBe(false);
    expectRows(sorted(merged), sorted(answer(rows)));
    expectRows(sorted(merged), sorted(roughly(expanded.run({ t }))));
    expectRows(interpreted.run({ t }).toText(), merged);
  });
  if (isFullSearch) expect(merges).toBeGreaterThan(15);
});

test("a state of grouping sets can be read twice, saved, merged and updated again", () => {
  forCases(12, (dice, note) => {
    const { form, answer, plan } = randomCase(dice, note);
    const rows = randomRows(dice, 600);
    const [first, second, third] = [0, 200, 400].map((start) => asBatches(dice, rows.slice(start, start + 200), form));
    const compiled = plan("compiled");
    const state = compiled.createState().update(first);
    expectRows(sorted(state.result().toText()), sorted(answer(rows.slice(0, 200))));
    const other = dice.pick([compiled, plan("interpreted")]).createState();
    state.merge(dice.chance(0.5) ? other.update(second) : other.update(second).serialize()).update(third);
    const once = state.result().toText();
    expectRows(sorted(once), sorted(answer(rows)));
    expectRows(state.result().toText(), once);
    expectRows(compiled.createState().merge(state.serialize()).result().toText(), once);
  });
});
