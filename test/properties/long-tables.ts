// Random tables of thousands of rows, and the forms in which a program can hand them over.
import * as arrow from "apache-arrow";
import { THRESHOLDS } from "../../src/runtime/groups/thresholds.js";
import { caseCount, IS_THOROUGH } from "../support/effort.js";
import { seeded, validityOf } from "../support/random.js";

export const SCHEMA = `id int, k int, j int, b boolean, day date, l bigint, n decimal(9,2), d decimal(18,2),
  w decimal(38,2), f double, g string, h string, v int, x double`;
export const schemas = { t: SCHEMA };

function diceOf(seed) {
  const random = seeded(seed);
  const below = (count) => Math.floor(random() * count);
  const pick = (items) => items[below(items.length)];
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const some = (items, most) => shuffled(items).slice(0, 1 + below(most));
  return { below, pick, shuffled, some, chance: (share) => random() < share };
}

/** Runs `check` on seeded cases. It notes what it chose, for the message of a failure. */
export function forCases(thoroughRuns, check) {
  const first = Number(process.env.SEED ?? 1);
  const runs = caseCount(Math.ceil(thoroughRuns / 3), thoroughRuns);
  for (let seed = first; seed < first + runs; seed++) {
    const notes: string[] = [];
    try {
      check(diceOf(seed), (note) => notes.push(JSON.stringify(note)));
    } catch (error) {
      (error as Error).message += `\nSEED=${seed} RUNS=1\n${notes.join("\n")}`;
      throw error;
    }
  }
}

/** Whether the cases are all of the usual ones, or so many that they must reach every path. */
export const isFullSearch = process.env.RUNS ? Number(process.env.RUNS) >= 100 : IS_THOROUGH && !process.env.SEED;

export const randomThresholds = ({ pick, chance }) =>
  chance(0.15)
    ? THRESHOLDS
    : {
        warmUpRows: pick([0, 0, 40]),
        smallTable: pick([1, 64, 4096]),
        firstGroups: pick([1, 16]),
        cachedBytes: pick([0, 1 << 20]),
        smallDictionary: pick([0, 8, 4096]),
      };

/** Small whole numbers, in the orders that make a table widen, grow or change its kind. */
function ranks({ below, pick }, length) {
  const [few, turn] = [1 + below(9), below(length)];
  return pick([
    () => below(few),
    () => below(few),
    () => below(60),
    () => below(700),
    (row) => row >> (few - 1),
    (row) => (length - row) >> (few - 1),
    (row) => below(2 + (row >> 5)),
    (row) => (row === turn ? 900_000 : below(few)),
    (row) => (row < turn ? below(few) : 1000 * below(length)),
  ]);
}

const WORDS = ["", "a", "ab", "abc", "b", "12", "7", "é", "aéb", "😀", "a😀b", "\uffff", "\ue000", "%", "a_b", "A"];
const DOUBLES = [0, -0, Number.NaN, Infinity, -Infinity, 2 ** 31, -(2 ** 31), 5e-324, 0.1, 2 ** 53];
const BASES = [0n, 0n, 0n, -5n, 2n ** 31n - 4n, -(2n ** 31n) - 4n, 2n ** 32n - 4n, 2n ** 53n - 4n, -(2n ** 53n) - 4n];

/** For each column, a choice of functions from a rank to a value. Decimals are unscaled. */
function valueMakers({ pick, below }) {
  const int = () => {
    const [base, step] = [pick([0, 0, -4, 2 ** 31 - 5, -(2 ** 31)]), pick([1, 1, 1, -1, 3, 0x9e3779b1])];
    return (rank) => (base + Math.imul(rank, step)) | 0;
  };
  const exact = (narrow, bases, steps) => {
    const [base, step] = [pick([...BASES, ...bases]), pick([1n, 1n, 1n, -1n, 2n ** 32n, ...steps])];
    return (rank) => narrow(base + BigInt(rank) * step);
  };
  const decimal = (digits, bases, steps) => exact((value) => value % 10n ** digits, bases, steps);
  const text = () =>
    pick([
      (rank) => WORDS[rank % WORDS.length] + (rank < WORDS.length ? "" : rank),
      (rank) => WORDS[(7 * rank) % WORDS.length] + WORDS[(rank >> 2) % WORDS.length],
      (rank) => `${rank} is followed by the same long tail, é`,
      (rank) => String(rank),
    ]);
  return {
    k: int(),
    j: int(),
    b: (rank) => rank % 2 === 1,
    day: (rank) => (rank % 40_000) - 3,
    l: exact((value) => BigInt.asIntN(64, value), [2n ** 63n - 4n, -(2n ** 63n)], [0x9e3779b97f4a7c15n]),
    n: decimal(9n, [], []),
    d: decimal(18n, [10n ** 18n - 9n], [0x9e3779b97f4a7c15n]),
    w: decimal(33n, [2n ** 63n - 4n, -(2n ** 64n) - 4n, 2n ** 96n - 4n], [2n ** 64n, -(2n ** 96n)]),
    f: pick([(rank) => rank - 3, (rank) => rank / 4, (rank) => DOUBLES[rank] ?? rank]),
    g: text(),
    h: text(),
    v: () => below(41) - 20,
    x: () => (below(8001) - 4000) / 8,
  };
}

export function randomRows(dice, length = dice.pick([30, 700, 1500, 2500, 2500, 4000])) {
  const columns = Object.entries(valueMakers(dice)).map(([name, make]) => {
    const rankOf = ranks(dice, length);
    const [share, from] = [dice.pick([0, 0, 0.1, 0.1, 0.1, 0.6, 1]), dice.pick([0, 0, dice.below(length)])];
    return [name, (row) => (row >= from && dice.chance(share) ? null : make(rankOf(row)))] as const;
  });
  return Array.from({ length }, (_, id) =>
    Object.fromEntries([["id", id], ...columns.map(([name, cell]) => [name, cell(id)])]),
  );
}

export function decimalText(unscaled) {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(3, "0");
  return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

const orNull = (convert) => (cell) => (cell === null ? null : convert(cell));
const decimalCell = orNull(decimalText);

export const asObjects = (rows) =>
  rows.map((row) => ({ ...row, n: decimalCell(row.n), d: decimalCell(row.d), w: decimalCell(row.w) }));

const TYPED = { id: Int32Array, k: Int32Array, j: Int32Array, v: Int8Array, f: Float64Array, x: Float64Array };

/** Typed arrays have arbitrary values under their NULLs. */
function asColumns(rows) {
  const objects = asObjects(rows);
  const cells = (name) => objects.map((row) => row[name]);
  const typed = (name, Type, filler) => ({
    values: Type.from(cells(name), (cell) => cell ?? filler),
    validity: cells(name).includes(null) ? validityOf(cells(name)) : null,
  });
  return {
    ...Object.fromEntries(["b", "day", "n", "d", "w", "g", "h"].map((name) => [name, cells(name)])),
    ...Object.fromEntries(Object.entries(TYPED).map(([name, Type]) => [name, typed(name, Type, 77)])),
    l: typed("l", BigInt64Array, -(2n ** 63n)),
  };
}

function vectorOf(type, cells, parts) {
  const nullCount = cells.filter((cell) => cell === null).length;
  return arrow.makeVector(
    arrow.makeData({ type, length: cells.length, nullCount, nullBitmap: validityOf(cells), ...parts }),
  );
}

function utf8Vector(cells) {
  const texts = cells.map((cell) => cell ?? "under a NULL");
  const valueOffsets = new Int32Array(cells.length + 1);
  for (const [row, text] of texts.entries()) valueOffsets[row + 1] = valueOffsets[row] + Buffer.byteLength(text);
  return vectorOf(new arrow.Utf8(), cells, { valueOffsets, data: new TextEncoder().encode(texts.join("")) });
}

/** Its entries are in any order. Some are there twice, and no row reaches some others. */
function dictionaryVector(dice, cells) {
  const used = [...new Set(cells)].filter((cell) => cell !== null);
  const unused = Array.from({ length: dice.pick([1, 1, 30, 3000]) }, (_, at) => `unused ${at}`);
  const entries = dice.chance(0.3) ? [...used, ...unused] : dice.shuffled([...used, ...used.slice(0, 3), ...unused]);
  const codes = [new Map(), new Map()];
  for (const [code, entry] of entries.entries()) {
    if (!codes[0].has(entry)) codes[0].set(entry, code);
    codes[1].set(entry, code);
  }
  const [index, Codes] = entries.length < 128 ? [new arrow.Int8(), Int8Array] : [new arrow.Int32(), Int32Array];
  const data = Codes.from(cells as unknown[], (cell, row) => codes[row & 1].get(cell ?? unused[0]));
  return vectorOf(new arrow.Dictionary(new arrow.Utf8(), index), cells, { data, dictionary: utf8Vector(entries) });
}

export function asArrow(dice, rows, textForm) {
  const cells = (name) => rows.map((row) => row[name]);
  const typed = (name, type, Type, filler: unknown = 77) =>
    vectorOf(type, cells(name), { data: Type.from(cells(name), (cell) => cell ?? filler) });
  const decimal = (name, precision) => {
    const halves = BigInt64Array.from(cells(name).flatMap((cell) => [cell ?? 77n, (cell ?? 0n) >> 64n]));
    return vectorOf(new arrow.Decimal(2, precision), cells(name), { data: new Uint32Array(halves.buffer) });
  };
  const text = (name) => (textForm === "utf8" ? utf8Vector(cells(name)) : dictionaryVector(dice, cells(name)));
  return new arrow.Table({
    ...Object.fromEntries(["id", "k", "j", "v"].map((name) => [name, typed(name, new arrow.Int32(), Int32Array)])),
    ...Object.fromEntries(["f", "x"].map((name) => [name, typed(name, new arrow.Float64(), Float64Array)])),
    b: vectorOf(new arrow.Bool(), cells("b"), { data: validityOf(cells("b").map((cell) => cell || null)) }),
    day: typed("day", new arrow.DateDay(), Int32Array),
    l: typed("l", new arrow.Int64(), BigInt64Array, -(2n ** 63n)),
    n: decimal("n", 9),
    d: decimal("d", 18),
    w: decimal("w", 38),
    g: text("g"),
    h: text("h"),
  });
}

export const FORMS = ["objects", "columns", "utf8", "dictionary", "one dictionary", "mixed"];

/** The rows in uneven batches. In the form "mixed", each batch has a form of its own. */
export function asBatches(dice, rows, form) {
  const cuts = Array.from({ length: dice.below(6) }, () => dice.below(dice.pick([20, rows.length, rows.length])));
  const points = [0, ...cuts.sort((a, b) => a - b), rows.length];
  const spans = points.slice(1).map((end, at) => [points[at], end]);
  if (form === "one dictionary") {
    // The chunks of one table share its dictionaries.
    const whole = asArrow(dice, rows, "dictionary");
    const [first, ...rest] = spans.filter(([start, end]) => end > start).map(([start, end]) => whole.slice(start, end));
    return [first.concat(...rest)];
  }
  return spans.map(([start, end]) => {
    const part = rows.slice(start, end);
    const own = form === "mixed" ? dice.pick(FORMS.slice(0, 4)) : form;
    if (own === "objects" || part.length === 0) return asObjects(part);
    return own === "columns" ? asColumns(part) : asArrow(dice, part, own);
  });
}
