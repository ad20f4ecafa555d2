// Grouping and aggregates in plain JavaScript, with none of the engines' tables.
import { expect } from "vitest";
import { compile } from "../../src/index.js";
import { asObjects, decimalText, schemas } from "./long-tables.js";

export function compareTexts(a, b) {
  const [left, right] = [a, b].map((text) => Array.from(text as string, (point) => point.codePointAt(0) as number));
  const at = left.findIndex((point, index) => point !== right[index]);
  return at < 0 || at >= right.length ? left.length - right.length : left[at] - right[at];
}

const compare = (a, b) => (typeof a === "string" ? compareTexts(a, b) : a < b ? -1 : +(a > b));
const present = (rows, name) => rows.map((row) => row[name]).filter((cell) => cell !== null);
const total = (values) => values.reduce((sum, value) => sum + value);
const distinct = (values) => [...new Set(values)];
const least = (values) => values.reduce((best, value) => (compare(value, best) < 0 ? value : best));
const greatest = (values) => values.reduce((best, value) => (compare(value, best) > 0 ? value : best));
const mean = (values) => total(values) / values.length;

/** An aggregate that skips NULLs, and is NULL if nothing is left. */
const of = (name, aggregate) => (rows) => {
  const values = present(rows, name);
  return values.length > 0 ? aggregate(values) : null;
};

const percentile = (fraction) => (values) => {
  const sorted = Float64Array.from(values).sort();
  const position = (sorted.length - 1) * fraction;
  const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return low + (position % 1) * (high - low);
};

function variance(values) {
  const centre = mean(values);
  return mean(values.map((value) => (value - centre) ** 2));
}

/** Each gives its cell's text, or a number for a double. The order of rows does not matter to these. */
export const ORDERLESS = {
  "count(*)": (rows) => String(rows.length),
  "count(g)": (rows) => String(present(rows, "g").length),
  "count_if(b)": (rows) => String(rows.filter(({ b }) => b).length),
  "sum(v)": of("v", (values) => String(total(values))),
  "sum(v) FILTER (WHERE b)": (rows) => ORDERLESS["sum(v)"](rows.filter(({ b }) => b)),
  "sum(x)": of("x", total),
  "avg(x)": of("x", mean),
  "var_pop(x)": of("x", variance),
  "regr_avgy(x, v)": (rows) => of("x", mean)(rows.filter(({ v }) => v !== null)),
  "min(x)": of("x", least),
  "max(k)": of("k", (values) => String(greatest(values))),
  "min(l)": of("l", (values) => String(least(values))),
  "max(l)": of("l", (values) => String(greatest(values))),
  "bit_xor(l)": of("l", (values) => String(values.reduce((bits, value) => bits ^ value))),
  "sum(l % 1000)": of("l", (values) => String(total(values.map((value) => value % 1000n)))),
  "sum(CAST(l AS decimal(20,0)))": of("l", (values) => String(total(values))),
  "sum(d)": of("d", (values) => decimalText(total(values))),
  "sum(w)": of("w", (values) => decimalText(total(values))),
  "min(d)": of("d", (values) => decimalText(least(values))),
  "max(w)": of("w", (values) => decimalText(greatest(values))),
  "max(h)": of("h", greatest),
  "median(x)": of("x", percentile(0.5)),
  "percentile(v, 0.25)": of("v", percentile(0.25)),
};

export const ORDERED = {
  "first(id)": (rows) => String(rows[0].id),
  "last(v, true)": of("v", (values) => String(values.at(-1))),
  "min_by(l, l)": ORDERLESS["min(l)"],
  "max_by(d, d)": of("d", (values) => decimalText(greatest(values))),
  "listagg(v, ' ')": of("v", (values) => values.join(" ")),
};

export const DISTINCT = {
  ...Object.fromEntries(
    ["j", "l", "w", "f", "h", "b"].map((name) => [
      `count(DISTINCT ${name})`,
      (rows) => String(distinct(present(rows, name)).length),
    ]),
  ),
  "sum(DISTINCT v)": of("v", (values) => String(total(distinct(values)))),
  "median(DISTINCT x)": of("x", (values) => percentile(0.5)(distinct(values))),
};

export const AGGREGATES = { ...ORDERLESS, ...ORDERED, ...DISTINCT };

export const FILTERS = {
  true: () => true,
  "v > 0": ({ v }) => v > 0,
  "id % 50 = 7": ({ id }) => id % 50 === 7,
  "b AND x < 100": ({ b, x }) => b && x !== null && x < 100,
  "contains(g, '1')": ({ g }) => g?.includes("1"),
  "id > 600": ({ id }) => id > 600,
};

export const KEYS = [
  ...["k", "k", "k", "j", "b", "day", "l", "l", "n", "d", "w", "f", "g", "g", "g", "h"],
  ...["k % 5", "l div 3", "v > 0", "-f", "float(f)", "w + 1", "upper(g)", "nullif(h, 'a')", "length(g)", "g || h"],
  ...["array(b)", "array(k, v % 2)", "array(g, h)", "array(f)"],
];

/** The text of each row's keys. It comes from an interpreted projection, which groups nothing. */
export function keyTexts(rows, keys) {
  if (keys.length === 0) return rows.map(() => []);
  const plan = compile(`SELECT ${keys} FROM t`, { schemas, engine: "interpreted" });
  return plan
    .run({ t: asObjects(rows) })
    .toText()
    .map((cells) => cells.map((cell) => cell?.replace(/^(\[?)-0\.0(\]?)$/, "$10.0$2") ?? null));
}

/** The groups in order of first appearance. */
export function groupsOf(rows, keys) {
  const groups = new Map();
  for (const [at, key] of keyTexts(rows, keys).entries()) {
    const name = JSON.stringify(key);
    if (!groups.has(name)) groups.set(name, { key, rows: [] });
    groups.get(name).rows.push(rows[at]);
  }
  return [...groups.values()];
}

const isClose = (cell, wanted) =>
  typeof wanted === "number"
    ? cell !== null && Math.abs(cell - wanted) <= 1e-9 * (1 + Math.abs(wanted))
    : cell === wanted;

/** Text must be equal, and a number close. Shows only the first row that differs. */
export function expectRows(actual, expected) {
  const at = expected.findIndex((row, index) => !row.every((cell, column) => isClose(actual[index]?.[column], cell)));
  if (at >= 0) expect(actual[at], `row ${at}`).toEqual(expected[at]);
  expect(actual.length).toBe(expected.length);
}
