import type { Question } from "../cases.js";
import type { Random } from "../random.js";
import { AGGREGATES } from "./aggregates.js";
import { expand } from "./grammar.js";

export type Query = Omit<Question, "ansi">;

export const fill = (random: Random, form: string): string => expand(random, AGGREGATES, form);

/** Each has the columns of `t`, with `id` still unique. */
const SOURCES = [
  "t",
  "t",
  "t",
  "t WHERE {condition}",
  "t WHERE {condition}",
  "(SELECT * FROM t WHERE {condition}){; AS u; u}",
  "(SELECT * FROM t ORDER BY {key}{direction}, id LIMIT {0;3;10}{; OFFSET 2})",
  "(SELECT *, row_number() OVER ({partition}{totalOrder}) AS place FROM t) WHERE place {<=;=;>} {1;2}",
];

export const source = (random: Random): string => fill(random, random.pick(SOURCES));

/** Spark can crash on WITHIN GROUP beside DISTINCT, so a query has at most one of the two. */
function aggregates(random: Random): string[] {
  const special = random.pick([[], [], ["{listAggregate}"], random.several(1, 3, () => "{distinctAggregate}{filter}")]);
  return [...random.several(1, 3, () => "{aggregate}"), ...special].map((form) => fill(random, form));
}

function groupingSets(random: Random, keys: readonly string[]): string {
  const list = keys.join(", ");
  const sets = random.several(1, 3, () => `(${keys.filter(() => random.chance(0.5)).join(", ")})`);
  return random.pick([
    `ROLLUP(${list})`,
    `CUBE(${list})`,
    `${list} WITH ${random.pick(["ROLLUP", "CUBE"])}`,
    `GROUPING SETS ((${list}), ${sets.join(", ")})`,
    keys.map((key, at) => [`ROLLUP(${key})`, key, `CUBE(${key})`][at]).join(", "),
  ]);
}

/** Sorts by an exact aggregate and then by all the columns that tell groups apart, so no tie is left. */
function ending(random: Random, distinguishing: readonly string[], byAggregate: boolean): string {
  const order = [...random.several(0, byAggregate ? 1 : 0, () => "{exactAggregate}"), ...distinguishing].map(
    (key) => `${key}{direction}`,
  );
  return fill(random, ` ORDER BY ${order.join(", ")}{;; LIMIT 3; LIMIT 4 OFFSET 1; OFFSET 2}`);
}

export function groupedQuery(random: Random): Query {
  const keys = [...new Set(random.several(0, 3, () => fill(random, "{key}")))];
  const aliases = keys.map((_, at) => `key${at}`);
  const ordinals = keys.map((_, at) => String(at + 1));
  const hasSets = keys.length > 0 && random.chance(0.3);
  const plain = random.pick([keys, keys, aliases, ordinals, ["ALL"]]).join(", ");
  const groupBy = keys.length === 0 ? "" : ` GROUP BY ${hasSets ? groupingSets(random, keys) : plain}`;
  const items = [
    ...keys.map((key, at) => `${key} AS ${aliases[at]}`),
    ...(hasSets ? ["grouping_id() AS level", `grouping(${random.pick(keys)})`] : []),
    ...aggregates(random),
  ];
  const having = random.maybe(0.25, fill(random, " HAVING {exactAggregate} {comparison} {0;1;3}"));
  const ordered = keys.length > 0 && random.chance(0.4);
  // Spark cannot sort by a new aggregate after HAVING, and with grouping sets it computes one from the blanked keys.
  const order = ordered
    ? ending(random, [...random.pick([aliases, ordinals]), ...(hasSets ? ["level"] : [])], having === "" && !hasSets)
    : "";
  return {
    sql: `SELECT ${items.join(", ")} FROM ${source(random)}${groupBy}${having}${order}`,
    ordered,
    inexact: true,
  };
}
