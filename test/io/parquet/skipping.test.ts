import { expect, test } from "vitest";
import { SinterError } from "../../../src/runtime/errors.js";
import { runProgramAsync } from "../../../src/runtime/execution/entries.js";
import { typeName } from "../../../src/runtime/types.js";
import { formatValue } from "../../../src/runtime/values/format.js";
import { caseCount } from "../../support/effort.js";
import { ENGINES } from "../../support/engines.js";
import { dice } from "./bytes.js";
import { drawColumn, KINDS } from "./kinds.js";
import { forSeeds, noCounts, planOver, scannedRows, tableOver } from "./scans.js";
import { writeParquet } from "./writer.js";

const NAMES = ["a", "b", "c"];
const COMMON = ["string", "string", "string", "double", "double", "float", "long", "micros", "date"];
/** What another file may store in a kind's place. */
const OTHERS = { int: "long", long: "int16", float: "double", double: "int", millis: "nanos", decimal32: "decimal64" };
const NUMBERS = [
  "0",
  "-0.0D",
  "0.5",
  "1",
  "-1",
  "2147483648",
  "9007199254740993",
  "9223372036854775807",
  "-9223372036854775808",
  "double('NaN')",
  "double('-Infinity')",
];

function drawFiles(roll, isLarge) {
  const kinds = NAMES.map(() => roll.pick(roll.chance(0.5) ? COMMON : Object.keys(KINDS)));
  let id = 0n;
  return Array.from({ length: roll.pick([1, 1, 2, 3]) }, (_, file) => {
    const rows = isLarge && file === 0 ? 20_000 : roll.pick([5, 60, 250]);
    const columns = kinds
      .map((kind, at) =>
        drawColumn(roll, NAMES[at], (file > 0 && roll.chance(0.3) && OTHERS[kind]) || kind, rows, roll.chance(0.7)),
      )
      .filter(() => file === 0 || roll.chance(0.8));
    columns.push({ name: "id", kind: "long", isOptional: false, values: Array.from({ length: rows }, () => id++) });
    return writeParquet(roll.chance(0.5) ? columns : columns.reverse(), roll);
  });
}

/** Constants come from the table's own rows, so that they often lie on a bound. */
function drawCondition(roll, fields, rows, depth) {
  const inner = () => drawCondition(roll, fields, rows, depth - 1);
  if (depth > 0 && roll.chance(0.5))
    return roll.chance(0.3) ? `NOT (${inner()})` : `(${inner()} ${roll.pick(["AND", "OR"])} ${inner()})`;
  const at = roll.below(fields.length);
  const { name, type } = fields[at];
  const cell = () => roll.pick(rows)[at] ?? rows.find((row) => row[at] !== null)?.[at] ?? null;
  const constant = (value = cell()) =>
    value === null ? "NULL" : `CAST('${formatValue(value, type)}' AS ${typeName(type)})`;
  if (roll.chance(0.1)) return `${name} IS ${roll.pick(["", "NOT "])}NULL`;
  const part = () => [...(cell() ?? "")].slice(0, roll.below(4)).join("");
  const isNumber = !/string|boolean|date|timestamp/.test(type.kind);
  if (type.kind === "boolean" && roll.chance(0.5)) return name;
  if (type.kind === "string" && roll.chance(0.4))
    return roll.pick([
      `${name} LIKE '${part()}${roll.pick(["%", "_%", "%a", ""])}'`,
      `startswith(${name}, '${part()}')`,
      `contains(${name}, '${part()}')`,
      `${name} > '${part()}'`,
    ]);
  const casts = [
    "int",
    "tinyint",
    "bigint",
    "double",
    "float",
    "decimal(38,12)",
    "decimal(5,0)",
    "string",
    "boolean",
    "timestamp",
  ];
  const views = isNumber
    ? [
        `CAST(# AS ${roll.pick(casts)})`,
        `TRY_CAST(# AS ${roll.pick(casts)})`,
        "# * 3",
        "# * -2",
        "# * 1.5",
        "(- #)",
        "100 / #",
      ]
    : type.kind === "string"
      ? ["length(#)", "upper(#)", "TRY_CAST(# AS int)"]
      : type.kind === "boolean"
        ? ["CAST(# AS int)", "CAST(# AS double)"]
        : [
            "year(#)",
            "month(#)",
            `CAST(# AS ${roll.pick(["date", "timestamp", "string"])})`,
            `date_trunc('${roll.pick(["year", "week", "hour", "bad"])}', #)`,
            "trunc(#, 'month')",
          ];
  const view = roll.chance(0.6) ? "#" : roll.pick(views);
  const tested = view.replace("#", name);
  const other = () =>
    isNumber && view === "#" && roll.chance(0.3) ? roll.pick(NUMBERS) : view.replace("#", () => constant());
  const operator = roll.pick(["=", "<", "<=", ">", ">=", "<>", "<=>"]);
  return roll.pick([
    () => `${tested} ${operator} ${other()}`,
    () => `${tested} ${operator} ${other()}`,
    () => `${other()} ${operator} ${tested}`,
    () => `${tested} ${roll.pick(["", "NOT "])}IN (${Array.from({ length: 1 + roll.below(3) }, other).join(", ")})`,
    () => `${tested} BETWEEN ${other()} AND ${other()}`,
  ])();
}

function drawQuery(roll, condition) {
  const [x, y] = [roll.pick(NAMES), roll.pick(NAMES)];
  const order = `${x} ${roll.pick(["ASC", "DESC"])} NULLS ${roll.pick(["FIRST", "LAST"])}${roll.pick(["", ", id DESC"])}`;
  const limit = `LIMIT ${roll.pick([0, 1, 1, 3, 10, 100])}${roll.pick(["", "", " OFFSET 4"])}`;
  const aggregate = roll.pick([
    `count(${y})`,
    `max(${y})`,
    `count(DISTINCT ${y})`,
    `collect_list(${y})`,
    `max_by(${y}, id)`,
    `first(${y})`,
    `mode(${y}, true)`,
  ]);
  return roll.pick([
    `SELECT * FROM t WHERE ${condition}`,
    `SELECT id, ${x} IS NULL FROM t WHERE ${condition}`,
    `SELECT count(*), count(${x}), ${aggregate} FROM t WHERE ${condition}`,
    `SELECT ${x}, count(*), ${aggregate} FROM t WHERE ${condition} GROUP BY ${roll.pick([x, `ROLLUP(${x})`])} ORDER BY 1, 2`,
    `SELECT count(*) FILTER (WHERE ${condition}), ${aggregate} FROM t`,
    `SELECT * FROM t WHERE ${condition} ORDER BY ${order} ${limit}`,
    `SELECT id, ${y} FROM t ORDER BY ${order} ${limit}`,
  ]);
}

async function outcome(table, query, settings, counts) {
  try {
    const plan = await planOver(table, query, settings);
    const result = await runProgramAsync(plan.program, { t: table }, { counts });
    return { rows: result.toText() };
  } catch (error) {
    if (error instanceof SinterError) return { error: error.code };
    throw error;
  }
}

test("skipping and late decoding change no answer", async () => {
  const tally = { queries: 0, answered: 0, files: 0, "row groups": 0, pages: 0 };
  await forSeeds(caseCount(8, 25), async (roll, seed) => {
    // Now and then, pages of more rows than a batch has.
    const files = drawFiles(roll, seed % 100 === 0);
    const types = roll.chance(0.2) ? { [roll.pick([...NAMES, "id"])]: "string" } : undefined;
    const [general, fast] = [false, true].map((fastPaths) => tableOver(files, { fastPaths, types }));
    const [fields, rows] = [await general.fields(), await scannedRows(general)];
    for (let count = 0; count < 10; count++) {
      const query = drawQuery(roll, drawCondition(roll, fields, rows, 2));
      const ansi = roll.chance(0.5);
      const expected = await outcome(general, query, { ansi, optimize: false, engine: "interpreted" });
      tally.queries++;
      // The optimizer may remove an error, by dropping what no result needs.
      if (expected.error) continue;
      tally.answered++;
      for (const engine of ENGINES) {
        const counts = noCounts();
        expect(await outcome(roll.pick([general, fast, fast]), query, { ansi, engine }, counts), query).toEqual(
          expected,
        );
        for (const unit of ["files", "row groups", "pages"])
          tally[unit] += Math.sign(counts[unit].skipped) / ENGINES.length;
      }
    }
  });
  expect(tally.answered).toBeGreaterThan(0.7 * tally.queries);
  for (const unit of ["files", "row groups", "pages"]) expect(tally[unit], unit).toBeGreaterThan(tally.queries / 100);
}, 3_600_000);

test.each(ENGINES)("%s: a later condition skips no row on which an earlier one fails", async (engine) => {
  await forSeeds(5, async (roll) => {
    const values = Array.from({ length: 100 }, (_, row) => BigInt(row));
    const table = tableOver([
      writeParquet([{ name: "a", kind: "int", isOptional: false, values }], roll, {
        groupRows: 10,
        statistics: ["chunks"],
      }),
    ]);
    const run = (filter) => outcome(table, `SELECT a FROM t WHERE ${filter}`, { engine, ansi: true });
    expect(await run("1 / a > 0 AND a > 90")).toEqual({ error: "DIVIDE_BY_ZERO" });
    expect(await run("a > 90 AND 1 / a > 0")).toEqual(await run("a > 90"));
  });
});

test("the bound of ORDER BY and LIMIT skips row groups, but no tie and no NULL that comes first", async () => {
  let skipped = 0;
  await forSeeds(30, async (roll) => {
    const a = drawColumn(roll, "a", roll.pick(["long", "double", "nanos", "decimal64", "int8"]), 200, true);
    const id = { name: "id", kind: "int", isOptional: false, values: a.values.map((_, row) => BigInt(row)) };
    const file = writeParquet([a, id], roll, { groupRows: 25, statistics: ["chunks", roll.pick(["pages", "index"])] });
    const table = tableOver([file], { fastPaths: roll.chance(0.5) });
    for (const order of ["ASC NULLS FIRST", "ASC NULLS LAST", "DESC NULLS FIRST", "DESC NULLS LAST"]) {
      const query = `SELECT * FROM t ORDER BY a ${order}, id DESC LIMIT ${roll.pick([1, 5, 30])}`;
      const counts = noCounts();
      const expected = await outcome(table, query, { optimize: false, engine: "interpreted" });
      expect(await outcome(table, query, { engine: roll.pick(ENGINES) }, counts), query).toEqual(expected);
      skipped += counts["row groups"].skipped;
    }
  });
  expect(skipped).toBeGreaterThan(0);
}, 3_600_000);

test("the bounds of text say nothing of a column that is declared a number", async () => {
  const column = { name: "a", kind: "string", isOptional: false, values: ["10", "100", "9", "20"] };
  const file = writeParquet([column], dice(1), { groupRows: 2, statistics: ["chunks", "index"] });
  const table = tableOver([file], { types: { a: "int" } });
  expect(await outcome(table, "SELECT a FROM t WHERE a > 15")).toEqual({ rows: [["100"], ["20"]] });
  expect(await outcome(table, "SELECT a FROM t ORDER BY a LIMIT 1")).toEqual({ rows: [["9"]] });
});

function drawJoin(roll, condition, rowCount) {
  const [x, y] = [roll.pick(NAMES), roll.pick([...NAMES, "id"])];
  const first = roll.below(rowCount);
  const few = `(SELECT ${x} AS x, ${y} AS y FROM t WHERE id BETWEEN ${first} AND ${first + roll.below(4)}) few`;
  const on = roll.pick([`${x} = x`, `${x} = x`, `${x} = x AND ${y} = y`, `${x} = y`, `${x} <=> x`]);
  return roll.pick([
    `SELECT id, x FROM t JOIN ${few} ON ${on} ORDER BY ALL`,
    `SELECT id, y FROM t RIGHT JOIN ${few} ON ${on} ORDER BY ALL`,
    `SELECT * FROM t SEMI JOIN ${few} ON ${on} WHERE ${condition} ORDER BY id`,
    `SELECT count(*) FROM t SEMI JOIN ${few} ON ${on}`,
    `SELECT n FROM (SELECT ${x}, sum(id) AS n FROM t GROUP BY 1) JOIN ${few} ON ${x} = x ORDER BY n`,
  ]);
}

test("the keys that a join passes to a scan change no answer", async () => {
  const tally = { queries: 0, matched: 0, "row groups": 0, pages: 0 };
  await forSeeds(caseCount(8, 100), async (roll) => {
    const files = drawFiles(roll, false);
    const [general, fast] = [false, true].map((fastPaths) => tableOver(files, { fastPaths }));
    const [fields, rows] = [await general.fields(), await scannedRows(general)];
    for (let count = 0; count < 8; count++) {
      const query = drawJoin(roll, drawCondition(roll, fields, rows, 0), rows.length);
      const [before, after] = [noCounts(), noCounts()];
      const expected = await outcome(general, query, { leftOutRule: "passed keys", engine: "interpreted" }, before);
      tally.queries++;
      if (expected.error) continue;
      const found = await outcome(roll.pick([general, fast, fast]), query, { engine: roll.pick(ENGINES) }, after);
      expect(found, query).toEqual(expected);
      tally.matched += Math.sign(expected.rows.length);
      for (const unit of ["row groups", "pages"]) tally[unit] += Number(after[unit].read < before[unit].read);
    }
  });
  expect(tally.matched).toBeGreaterThan(tally.queries / 3);
  expect(Math.min(tally["row groups"], tally.pages)).toBeGreaterThan(0);
});
