// The rows that reports add to their tables: totals, the header again, and notes.

import { describe, expect, test } from "vitest";
import { sqlAsync } from "../../../src/index.js";
import { FileTable } from "../../../src/io/file-table.js";
import { readTable } from "../../../src/io/index.js";
import { findFiles } from "../../../src/node/find-files.js";
import { readFile } from "../../../src/node/index.js";
import { ask, bytesOf, failureOf, folderWith, lines, quietly, read } from "../read.js";

const SALES = "region,units,amount\nnorth,1,10\nsouth,2,25\nwest,4,30\n";
const SUM = "SELECT count(*), sum(amount) FROM t";

describe("totals", () => {
  test.each(
    Object.entries({
      "above a note": `${SALES}Grand Total,7,65\nPage 1 of 1,,\n`,
      "with a colon, twice": `${SALES}Total: Campaigns,7,65\nTotal: Account,9,80\n`,
      "with a blank label": `${SALES},7,65\n`,
      "with a blank label and an average": `${SALES},2.33,65\n`,
      "in German": `${SALES}Gesamtergebnis,7,65\n`,
      "in French": `${SALES}TOTAL GÉNÉRAL,7,65\n`,
      "in Russian": `${SALES}Итого,7,65\n`,
      "in Japanese": `${SALES}合計,7,65\n`,
      "on top": SALES.replace("north", "Total,7,65\nnorth"),
      "on top, with a blank label": SALES.replace("north", ",7,65\nnorth"),
      "as subtotals": `${SALES.replace("west", "Subtotal,3,35\nwest")}Subtotal,4,30\n`,
      "as a spreadsheet's subtotals": `${SALES.replace("west", "south Total,3,35\nwest")}west Total,4,30\n`,
      "in the second column": "region,shop,amount\nn,a,10\nn,b,25\nn,Total,35\ns,a,30\ns,Total,30\n",
      "in a column of years": "year,amount\n2022,10\n2023,25\n2024,30\nSum,65\n",
    }),
  )("%s", async (_, text) => {
    const kept = await ask("SELECT count(*) FROM t", text);
    expect(kept.warnings).toContain("AMBIGUOUS_TOTALS");
    expect(Number(kept.rows[0][0])).toBeGreaterThan(3);
    const dropped = await ask(SUM, text, { totals: "drop", footer: "drop" });
    expect(dropped).toEqual({ rows: [["3", "65"]], warnings: ["TOTALS_DROPPED"] });
    expect((await ask("SELECT count(*) FROM t", text, { totals: "keep", footer: "drop" })).warnings).toEqual([]);
  });

  test("with a label beyond the last column are dropped", async () => {
    const text = SALES.replace("north", ",7,65,Grand total\nnorth");
    expect(await ask(SUM, text)).toEqual({ rows: [["3", "65"]], warnings: ["TOTALS_DROPPED"] });
  });

  test("of amounts in a currency", async () => {
    const text = 'shop,amount\na,$9.50\nb,"$1,200.00"\n,"$1,209.50"\n';
    expect((await ask(SUM, text, { totals: "drop" })).rows).toEqual([["2", "1209.5"]]);
  });

  test.each([
    "shop,amount\nTotal Fitness,4\nSum of Us,7\n,5\nTotally Tea,2\n",
    "brand,amount\nShell,4\nTotal,7\nEsso,9\nTotal,3\nAral,8\nTotal,5\nEsso,1\n",
    "film,amount\nAlien,4\nTotal Recall,7\nThe Lord of the Rings,\n",
  ])("are not seen in %j", async (text) => {
    const count = String(text.split("\n").length - 2);
    for (const totals of [undefined, "drop"] as const)
      expect(await ask("SELECT count(*) FROM t", text, { totals })).toEqual(quietly([count]));
  });

  const rows = (count) => lines(count, (row) => `shop ${row % 7},${row % 10},${(row % 4) + 0.5}`);
  const long = (middle, last = "") => `shop,units,amount\n${rows(40_000)}${middle}${rows(40_000)}${last}`;
  test.each([
    ["Subtotal,180000,80000\n", "Subtotal,180000,80000\n", 2],
    ["shop 1 Total,180000,80000\n", "", 1],
    [",180000,80000\n", "", 1],
    ["", ",360000,160000\n", 1],
    ["Итого,180000,80000\n", "", 1],
  ])("far into a long file, as %j and %j", async (middle, last, count) => {
    const path = `${folderWith({ "t.csv": long(middle, last) })}/t.csv`;
    for (const fastPaths of [true, false]) {
      const table = (options) => FileTable.over(() => findFiles(path), { ...options, fastPaths }, true);
      const { warnings } = await sqlAsync(SUM, { tables: { t: table({}) } });
      expect(warnings).toMatchObject([{ code: "AMBIGUOUS_TOTALS", file: path, line: middle ? 40_002 : 80_002 }]);
      const dropped = await sqlAsync(SUM, { tables: { t: table({ totals: "drop" }) }, strict: true });
      expect(dropped.toText()).toEqual([["80000", "160000.0"]]);
      expect(dropped.warnings[0].message).toMatch(`Dropped ${count} row`);
    }
  });

  test("are not seen in late NULL keys", async () => {
    expect(await ask(SUM, long("", ",1,0.5\n".repeat(200)))).toEqual(quietly(["80200", "160100.0"]));
  });

  test("are an error if the query is strict", async () => {
    const t = readTable(bytesOf(`${SALES},7,65\n`));
    expect(await failureOf(sqlAsync(SUM, { tables: { t }, strict: true }))).toMatchObject({
      code: "AMBIGUOUS_TOTALS",
      line: 5,
    });
  });
});

describe("a repeated header", () => {
  test.each([SALES, `\ufeff${SALES}`, `Sales report\n${SALES}`, SALES.replace(/[a-z]+/g, '"$&"')])(
    "is skipped in %j",
    async (text) => {
      expect(await ask(SUM, text + text)).toEqual(quietly(["6", "130"]));
    },
  );

  test("is skipped far into a file, whichever columns are read", async () => {
    const text = `id,amount\n${lines(50_000, (row) => `${row},2`)}`.repeat(3);
    expect(await ask("SELECT count(*) FROM t", text)).toEqual(quietly(["150000"]));
    expect(await ask("SELECT typeof(max(id)), sum(amount) FROM t", text)).toEqual(quietly(["bigint", "300000"]));
  });

  test("is a warning among text, and data in a single column of it", async () => {
    expect(await ask("SELECT count(*) FROM t", "a,b\nx,y\na,b\n")).toEqual({
      rows: [["1"]],
      warnings: ["HEADER_REPEATED"],
    });
    expect(await ask("SELECT count(*) FROM t", "word\nx\nword\n")).toEqual(quietly(["2"]));
  });

  test("in another order is an error", async () => {
    const text = `a,b\n${lines(70_000, () => "1,2")}b,a\n2,1\n`;
    expect((await failureOf(read(text))).code).toBe("MALFORMED_CSV");
  });
});

describe("footers", () => {
  test.each([
    "Source: till export,,\n",
    ",,\nSource: till export\nGenerated on March 3, 2025\n",
    "\nAll figures are provisional,,\n",
    "These figures leave out the islands\n",
    "© 2025 Example Ltd",
  ])("%j is dropped, with a warning", async (footer) => {
    expect(await ask(SUM, SALES + footer)).toEqual({ rows: [["3", "65"]], warnings: ["FOOTER_DROPPED"] });
    expect(await ask(SUM, SALES + footer, { footer: "drop" })).toEqual(quietly(["3", "65"]));
  });

  test("does not make a column of dates text, in a long file either", async () => {
    for (const count of [2, 40_000]) {
      const text = `day,amount\n${lines(count, () => "2025-01-15,1")}Thank you,\n`;
      expect((await ask("SELECT typeof(max(day)), count(*) FROM t", text)).rows).toEqual([["date", String(count)]]);
    }
  });

  test.each([
    "shop|amount\na|10\nb|55\n(2 rows)\n",
    " shop | amount\n------+--------\n a    |     10\n b    |     55\n(2 rows)\n\n",
    "shop,amount\n----,------\na,10\nb,55\n\n(2 rows affected)\n",
    "amount\n10\n55\n(2 rows)\n",
  ])("of a database's shell are dropped: %j", async (text) =>
    expect(await ask(SUM, text)).toEqual(quietly(["2", "65"])),
  );

  test("a last row of NULLs is data, and a cut row an error", async () => {
    expect(await ask(SUM, `${SALES}east,,\n`)).toEqual(quietly(["4", "65"]));
    expect((await failureOf(read(`${SALES}far out in the ea`))).code).toBe("MALFORMED_CSV");
    expect((await read(`${SALES}Source: till,,\n`, { footer: "keep" })).rows).toHaveLength(4);
  });
});

describe("headers", () => {
  test("of several rows", async () => {
    const text = "Price,Close\nTicker,ZZZ\nDate,\n2025-03-03,98.5\n2025-03-04,101.5\n2025-03-05,9\n";
    const query = "SELECT count(*), max(Close), min(Date), max(Price) FROM t";
    expect(await ask(query, text, { units: "drop" })).toEqual(quietly(["3", "101.5", "2025-03-03", "2025-03-05"]));
    expect((await ask("SELECT count(*) FROM t", "region,sales\n,sum\nn,5\ns,6\n")).warnings).toEqual([
      "AMBIGUOUS_HEADER",
    ]);
  });

  test.each([
    "grp\twt\nr1\ta\t10\nr2\tb\t20\n",
    '"grp" "wt"\n"1" "a" 10\n"2" "b" 20\n',
    '"grp","wt"\n"1","a",10\n"2","b",20\n',
  ])("one short, as R writes them: %j", async (text) =>
    expect(await ask("SELECT min(grp), sum(wt) FROM t", text)).toEqual(quietly(["a", "30"])),
  );

  test("one short between bare commas may be a comma in a value", async () => {
    expect((await ask("SELECT count(*) FROM t", "name,amount\na,1,200\nb,3,400\n")).warnings).toEqual([
      "HEADER_ONE_SHORT",
    ]);
  });

  test("of a pandas Series", async () => {
    expect(await read(",city\nfirst,Paris\nsecond,Rome\n")).toMatchObject({
      schema: "_c0 string, city string",
      rows: { length: 2 },
    });
    expect((await read(",0\n0,1.5\n1,2.5\n")).schema).toBe("_c0 bigint, 0 double");
    expect((await read(",Report\nshop,n\na,1\nb,2\n")).schema).toBe("shop string, n bigint");
  });
});

test("Spark's backslashes are read in Spark's files, and are a warning in others", async () => {
  const text = 'id,p\n1,"C:\\\\tmp\\\\a,b"\n';
  const name = "part-00000-dee0a3a1-f11d-4e8a-b8e0-8ca611c036b2-c000.csv";
  expect(await ask("SELECT p FROM t", readFile(folderWith({ [name]: text })))).toEqual(quietly(["C:\\tmp\\a,b"]));
  expect((await ask("SELECT p FROM t", text)).warnings).toEqual(["AMBIGUOUS_QUOTING"]);
  expect(await ask("SELECT p FROM t", 'id,p\n1,"\\\\host\\a,b"\n')).toEqual(quietly(["\\\\host\\a,b"]));
});
