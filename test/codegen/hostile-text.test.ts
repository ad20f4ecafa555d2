import { expect, test } from "vitest";
import { compile, compileModule, sql } from "../../src/index.js";
import { errorOf, rowsOf } from "../support/engines.js";
import { loadModule } from "../support/modules.js";

const HOSTILE = [
  "'); throw 1; //",
  '"; throw 1; //',
  "*/ throw 1; /*",
  "a\nthrow 1",
  "a\u2028throw 1",
  "`$" + "{process.exit()}`",
  "back\\slash\\",
  "</script>",
  "\ud800",
  "\u001b[2J",
  ...[
    "__proto__",
    "constructor",
    "toString",
    "row",
    "columns",
    "bindings",
    "update",
    "abs",
    "fail",
    "class",
    "eval",
    "NaN",
    "9",
    "日本語",
  ],
];

const name = (text) => `\`${text.replaceAll("`", "``")}\``;
const string = (text) => `'${text.replaceAll("\\", "\\\\").replaceAll("'", "\\'")}'`;

test.each(HOSTILE)("%j stays text as a table, a column, an alias, a literal and a value", (text) => {
  const rows = [
    Object.fromEntries([
      [text, 2],
      ["label", text],
    ]),
    { label: text },
  ];
  const tables = Object.fromEntries([[text, rows]]);
  const query = `SELECT sum(int(${name(text)}) + 1) AS ${name(text)}, max(label || ${string(text)}) AS twice
    FROM ${name(text)} WHERE label IN (${string(text)}, 'other') GROUP BY label`;
  expect(rowsOf(query, { tables })).toEqual([["3", text + text]]);
  const { code } = compileModule(query, { tables });
  expect(code).not.toContain("</script>");
  for (const result of [sql(query, { tables }), loadModule(code).run(tables)]) {
    const [row] = result.toRows();
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
    expect(Object.entries(row)).toEqual([
      [text, 3],
      ["twice", text + text],
    ]);
    expect(Object.getOwnPropertyDescriptor(result.toColumns(), text).value).toEqual([3]);
  }
});

test("control characters reach no table, plan or message", () => {
  const tables = { t: [{ "\u001b[1m": "\u001b[2J\u202e" }] };
  const texts = [
    String(sql("SELECT * FROM t", { tables })),
    compile("SELECT * FROM t", { tables }).explain(),
    errorOf("SELECT int(`\u001b[1m`) FROM t", { tables }).message,
  ];
  for (const text of texts) {
    expect(text).toContain("\\u001b[");
    expect([...text].filter((character) => "\u001b\u202e".includes(character))).toEqual([]);
  }
});

test("NaN, the infinities and -0.0 survive as literals in generated code", () => {
  const query =
    "SELECT x * -0.0D, x + double('NaN'), x * double('-inf'), x - -1D, bigint(x) - 9223372036854775807 FROM t";
  expect(rowsOf(query, { tables: { t: [{ x: 1 }] } })).toEqual([
    ["-0.0", "NaN", "-Infinity", "2.0", "-9223372036854775806"],
  ]);
});
