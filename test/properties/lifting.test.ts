// Text as bytes and as dictionaries, and 64-bit columns as halves, against the same values in plain objects.
import { expect, test } from "vitest";
import { compile, compileModule, SinterError } from "../../src/index.js";
import { ENGINES } from "../support/engines.js";
import { loadModule } from "../support/modules.js";
import { compileWith } from "../support/plans.js";
import {
  asArrow,
  asBatches,
  asObjects,
  decimalText,
  FORMS,
  forCases,
  randomRows,
  randomThresholds,
  schemas,
} from "./long-tables.js";
import { compareTexts, expectRows } from "./oracle.js";

const COMPARISONS = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** Comparisons of a column with a constant, either way round. Each is its SQL and a function of the column's cell. */
const comparisons = (column, literal, compare) =>
  Object.entries(COMPARISONS).flatMap(([operator, holds]) => [
    [`${column} ${operator} ${literal}`, (cell) => holds(compare(cell))],
    [`${literal} ${operator} ${column}`, (cell) => holds(-compare(cell))],
  ]);

function outcome(plan, t) {
  try {
    return plan.run({ t }).toText();
  } catch (error) {
    if (error instanceof SinterError) return [[error.code]];
    throw error;
  }
}

/** Every form gives what the interpreter gives on plain objects, which is returned. */
function checkForms(dice, note, query, rows, forms, ansi = true) {
  note({ query, ansi });
  const expected = outcome(compile(query, { schemas, ansi, engine: "interpreted" }), asObjects(rows));
  const plan = compileWith(query, { schemas, ansi }, { thresholds: randomThresholds(dice) });
  for (const form of forms) {
    note(form);
    const t = asBatches(dice, rows, form);
    expectRows(outcome(plan, t), expected);
    if (dice.chance(0.15)) expectRows(outcome(loadModule(compileModule(query, { schemas, ansi }).code), t), expected);
  }
  return expected;
}

const cellsOf = (rows, column, tests) =>
  rows.map((row) =>
    tests.map(([, compute]) => (row[column] === null ? null : (compute(row[column])?.toString() ?? null))),
  );

const PIECES = ["", "a", "b", "ab", "1", "2", "é", "😀", "\uffff", "\ue000", "long tail"];
const HALVES = ["\ud83d", "\ude00", "\ud800", "\udfff"];

function textTests(dice, texts) {
  const [text, ...others] = [0, 1, 2].map(() => dice.pick(texts));
  const pattern = Array.from({ length: dice.below(5) }, () => dice.pick(["%", "%", "_", dice.pick(texts)])).join("");
  const expression = new RegExp(`^${pattern.replaceAll("%", ".*").replaceAll("_", ".")}$`, "su");
  const isListed = (cell) => cell === text || others.includes(cell);
  const list = [text, ...others].map((item) => `'${item}'`);
  return [
    ...dice.some(
      comparisons("g", `'${text}'`, (cell) => compareTexts(cell, text)),
      4,
    ),
    [`g IN (${list})`, isListed],
    [`g NOT IN (${list}, NULL)`, (cell) => (isListed(cell) ? false : null)],
    [`g LIKE '${pattern}'`, (cell) => expression.test(cell)],
    [`contains(g, '${text}')`, (cell) => cell.includes(text)],
    [`contains('${text}', g)`, (cell) => text.includes(cell)],
    [`startswith(g, '${text}')`, (cell) => cell.startsWith(text)],
    [`startswith('${text}', g)`, (cell) => text.startsWith(cell)],
    [`endswith(g, '${text}')`, (cell) => cell.endsWith(text)],
    ["length(g)", (cell) => [...cell].length],
  ];
}

const TEXT_FORMS = ["utf8", "dictionary", "one dictionary"];

test("tests of text on its bytes agree with JavaScript's strings", () => {
  forCases(50, (dice, note) => {
    const rows = randomRows(dice, 200);
    const cells = rows.slice(0, 6).map(({ g }) => g ?? "");
    const tests = dice.some(textTests(dice, [...PIECES, ...cells]), 6);
    const answer = checkForms(dice, note, `SELECT ${tests.map(([text]) => text)} FROM t`, rows, TEXT_FORMS);
    expectRows(answer, cellsOf(rows, "g", tests));
  });
});

test("a constant with a lone surrogate gives the same on bytes as on strings", () => {
  forCases(30, (dice, note) => {
    const texts = HALVES.flatMap((half) => [half, `a${half}`, `${half}b`, `${half}\uffff`]);
    const tests = dice.some(textTests(dice, texts), 8).map(([text]) => text);
    const rows = randomRows(dice, 100).map((row) => ({ ...row, g: dice.pick(PIECES) + dice.pick(PIECES) }));
    checkForms(dice, note, `SELECT ${tests} FROM t`, rows, TEXT_FORMS);
  });
});

test("half of a surrogate pair sorts before the whole pair, whatever follows it", () => {
  forCases(1, (dice, note) => {
    const rows = randomRows(dice, 2).map((row) => ({ ...row, g: "😀" }));
    const answer = checkForms(dice, note, "SELECT g > '\ud83d\uffff' FROM t", rows, TEXT_FORMS);
    expect(answer).toEqual([["true"], ["true"]]);
  });
});

const OF_ENTRIES = [
  ...["upper(g)", "nullif(g, 'a')", "coalesce(g, 'none')", "g || '!'", "substring(g, 2, 2)", "g <=> 'a'"],
  ...["try_cast(g AS int)", "try_cast(g AS bigint) * 4000000000000", "try_cast(g AS decimal(30,2))"],
  ...["try_cast(g AS double) / 4", "g IS NULL OR g > 'a'", "g > '1' AND length(g) < 3", "length(upper(g))"],
  ...["CASE WHEN g < '3' THEN g END", "CASE WHEN g LIKE '1%' THEN 1 WHEN g IS NULL THEN 2 END", "array(g, 'a')"],
  ...["nullif(upper(g), 'A') IS NULL", "if(b, upper(g), lower(h))", "g = h", "upper(g) IN ('A', '1', NULL)"],
  // These fail for some entries.
  ...["CAST(g AS int)", "if(try_cast(g AS int) = v, CAST(g AS int), -1)", "10 div (length(g) - 1)"],
];

test("work that is done once for each entry gives each row its own answer", () => {
  forCases(70, (dice, note) => {
    const [first, second] = dice.shuffled(OF_ENTRIES);
    const query = dice.pick([
      `SELECT ${first}, ${second}, g FROM t`,
      `SELECT id, ${first} FROM t WHERE (${second}) IS NOT NULL`,
      `SELECT ${first}, count(*), max(${second}) FROM t GROUP BY 1`,
      `SELECT ${first}, g, sum(v), count(DISTINCT ${second}) FROM t WHERE v > 0 GROUP BY 1, 2`,
      `SELECT count(${first}), min(${second}) FROM t WHERE h <> 'a'`,
      `SELECT id, ${first} AS e FROM t ORDER BY e DESC, g, id`,
    ]);
    const rows = randomRows(dice, dice.pick([20, 300, 900]));
    checkForms(dice, note, query, rows, dice.some([...TEXT_FORMS, "mixed"], 3), dice.chance(0.8));
  });
});

test("an entry that fails is an error only if a row reaches it", () => {
  forCases(5, (dice) => {
    const rows = randomRows(dice, 300).map(({ id, ...row }) => ({ ...row, id, g: id === 200 ? "bad" : `${id % 3}` }));
    for (const engine of ENGINES) {
      for (const form of ["utf8", "dictionary"]) {
        const t = asArrow(dice, rows, form);
        const run = (query, table = t) => outcome(compile(query, { schemas, engine }), table);
        expect(run("SELECT sum(CAST(g AS int)) FROM t WHERE id <> 200")).toEqual([["298"]]);
        expect(run("SELECT sum(if(id = 200, 0, CAST(g AS int))) FROM t")).toEqual([["298"]]);
        expect(run("SELECT sum(CAST(g AS int)) FROM t", t.slice(0, 200))).toEqual([["199"]]);
        expect(run("SELECT sum(CAST(g AS int)) FROM t")).toEqual([["CAST_INVALID_INPUT"]]);
      }
    }
  });
});

const EDGES = [0n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 54n, 2n ** 59n, 2n ** 62n + 512n, 2n ** 63n];

/** Rows whose 64-bit columns are near the values at which halves or doubles go wrong. */
function edgyRows(dice, length) {
  const edges = dice.some(EDGES, 3);
  const near = () => dice.pick([1n, -1n]) * (dice.pick(edges) + BigInt(dice.below(9) - 4));
  const or = (cell, value) => (cell === null ? null : value);
  return randomRows(dice, length).map((row) => ({
    ...row,
    l: or(row.l, BigInt.asIntN(64, near())),
    d: or(row.d, near() % 10n ** 18n),
    w: or(row.w, near() * dice.pick([1n, 1n, 2n ** 32n])),
  }));
}

const LONG_FORMS = FORMS.filter((form) => !form.includes("dictionary"));

test("64-bit columns compare, divide and convert as BigInts do", () => {
  forCases(60, (dice, note) => {
    const rows = edgyRows(dice, 100);
    const column = dice.pick(["l", "l", "d", "w"]);
    const [value, other] = [0, 1].map(() => dice.pick(rows)[column] ?? 2n ** 53n);
    const text = column === "l" ? String : decimalText;
    const divisor = dice.pick([2n, 7n, -10n, 1000n, 2n ** 21n + 1n, 2n ** 31n - 1n, 2n ** 32n, 2n ** 53n + 1n]);
    const tests = [
      ...dice.some(
        comparisons(column, text(value), (cell) => Number(cell - value)),
        4,
      ),
      [
        `${column} IN (${text(value)}, ${text(other)}, 1)`,
        (cell) => [value, other].includes(cell) || +text(cell) === 1,
      ],
      [`${column} % ${divisor}`, (cell) => text(cell % (column === "l" ? divisor : 100n * divisor))],
    ];
    const query = `SELECT ${tests.map(([expression]) => expression)}, double(${column}) FROM t`;
    const answer = checkForms(dice, note, query, rows, LONG_FORMS);
    expectRows(answer, cellsOf(rows, column, tests));
    expect(answer.map((cells) => cells.at(-1) && Number(cells.at(-1)))).toEqual(
      rows.map((row) => (row[column] === null ? null : Number(text(row[column])))),
    );
  });
});

test("aggregates of 64-bit columns are the same from halves as from BigInts", () => {
  forCases(50, (dice, note) => {
    const aggregates = ["l", "d", "w"].flatMap((column) => [
      ...["min", "max", "sum", "try_sum", "avg"].map((name) => `${name}(${column})`),
      ...[`min_by(id, ${column})`, `max_by(${column}, l)`, `count_if(${column} > l)`, `max(double(${column}))`],
    ]);
    const grouping = dice.pick(["", "GROUP BY b", "GROUP BY v", "WHERE l > 9007199254740992 GROUP BY l % 3"]);
    const query = `SELECT ${dice.some(aggregates, 3)} FROM t ${grouping}`;
    checkForms(dice, note, query, edgyRows(dice, dice.pick([5, 1400])), dice.some(LONG_FORMS, 2), dice.chance(0.5));
  });
});
