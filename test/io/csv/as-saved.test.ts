import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { failureOf, read } from "../read.js";

const CLEAN = "city,day,sales\nZürich,2024-01-02,1234.5\nOslo,2024-03-25,-20.25\n€,2023-12-31,\nOslo,2024-07-04,7\n";
const EXPECTED = {
  schema: "city string, day date, sales double",
  rows: [
    ["Zürich", "2024-01-02", 1234.5],
    ["Oslo", "2024-03-25", -20.25],
    ["€", "2023-12-31", null],
    ["Oslo", "2024-07-04", 7],
  ],
};
const dates = (spelling: string) => CLEAN.replace(/(\d{4})-(\d\d)-(\d\d)/g, spelling);
const semicolons = CLEAN.replaceAll(",", ";");

test.each(
  Object.entries({
    "as it is": CLEAN,
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
    "UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
    "Windows-1252": Buffer.from(CLEAN.replace("€", "\x80"), "latin1"),
    "separate accents": CLEAN.normalize("NFD"),
    gzip: gzipSync(CLEAN),
    "two gzip members": Buffer.concat([gzipSync(CLEAN.slice(0, 30)), gzipSync(CLEAN.slice(30))]),
    "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
    "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "no last line end": CLEAN.trimEnd(),
    "empty rows": CLEAN.replaceAll("\n", "\n\n,,\n  \n"),
    tabs: CLEAN.replaceAll(",", "\t"),
    bars: CLEAN.replaceAll(",", "|"),
    "decimal commas": semicolons.replaceAll(".", ","),
    "thousands points": semicolons.replaceAll(".", ",").replace("1234", "1.234"),
    "thousands spaces": semicolons.replaceAll(".", ",").replace("1234", "1\u00a0234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "a negative in brackets": CLEAN.replace("-20.25", "(20.25)"),
    "a sep= line": `sep=;\n${semicolons}`,
    "a title": `Sales report\n\n${CLEAN}`,
    "a padded title": `Sales report,,\n,,\n${CLEAN}`,
    "more notes than rows": `${"# A note\n".repeat(9)}${semicolons}`,
    "export details": `Exported,2024-05-06\n${CLEAN}`,
    "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
    "spaces around cells": CLEAN.replaceAll(",", " , "),
    "a delimiter after each row": CLEAN.replaceAll("\n", ",\n"),
    "quotes everywhere": CLEAN.replace(/^.+$/gm, (line) => `"${line.replaceAll(",", '","')}"`),
    NA: CLEAN.replace(",\n", ",NA\n"),
    NULL: CLEAN.replace(",\n", ",NULL\n"),
    "day first": dates("$3/$2/$1"),
    "month first": dates("$2/$3/$1"),
    "dates with points": dates("$3.$2.$1"),
  }),
)("reads a file saved with %s", async (_, data) => expect(await read(data)).toEqual(EXPECTED));

test.each([
  ["a;b\nx;1.234\n", "AMBIGUOUS_NUMBER", "--decimal", { decimal: "," }, [["x", 1234]]],
  ["a\tb\nx\t1,234\n", "AMBIGUOUS_NUMBER", "--decimal", { decimal: "," }, [["x", 1.234]]],
  ["d\n01/02/2024\n", "AMBIGUOUS_DATE", "--date-order", { dateOrder: "dmy" }, [["2024-02-01"]]],
  ["a,b;c\nx,y;z\n", "AMBIGUOUS_DELIMITER", "--delimiter", { delimiter: ";" }, [["x,y", "z"]]],
  [
    "x,1\ny,2\n",
    "AMBIGUOUS_HEADER",
    "--no-header",
    { header: false },
    [
      ["x", 1],
      ["y", 2],
    ],
  ],
  [
    "a,b\nkg,m\n1,2\n1,2\n1,2\n",
    "AMBIGUOUS_HEADER",
    "--units",
    { units: "drop" },
    [
      [1, 2],
      [1, 2],
      [1, 2],
    ],
  ],
  ["a,b\n1,5\nTotal,5\n", "AMBIGUOUS_TOTALS", "--totals", { totals: "drop" }, [[1, 5]]],
  [
    "a,b\nx,1\ny,-\n",
    "INVALID_VALUE",
    "--null",
    { nulls: ["-"] },
    [
      ["x", 1],
      ["y", null],
    ],
  ],
  [
    "a,b\nx,1\ny",
    "MALFORMED_CSV",
    "--ragged",
    { ragged: true },
    [
      ["x", 1],
      ["y", null],
    ],
  ],
  ['a,b\n"x" y,1\n', "MALFORMED_CSV", "--quoting", { quoting: "none" }, [['"x" y', 1]]],
  [Buffer.from("a\n\xd6\xd0\xce\xc4\n", "latin1"), "INVALID_ENCODING", "--encoding", { encoding: "gbk" }, [["中文"]]],
])("names the setting that settles %j", async (data, code, flag, options, rows) => {
  const error = await failureOf(read(data));
  expect(error.code).toBe(code);
  expect(error.message).toContain(flag);
  expect(error.message).toContain(`the ${Object.keys(options)[0]} option`);
  expect((await read(data, options)).rows).toEqual(rows);
});

test.each([
  ["a,A,,b\nw,x,y,z\n", "a0 string, A1 string, _c2 string, b string"],
  [",a\n0,1.5\n1,2.5\n", "_c0 bigint, a double"],
  ["region,2023,2024\nx,1,2\n", "region string, 2023 bigint, 2024 bigint"],
  ["a,b\n", "a string, b string"],
  ["PAR1,b\n1,2\n", "PAR1 bigint, b bigint"],
])("names the columns of %j", async (data, schema) => expect((await read(data)).schema).toBe(schema));

test("skips the stated number of lines", async () => {
  expect(await read('a,b\n"\nc,d\n1,2\n', { skip: 2 })).toEqual({ schema: "c bigint, d bigint", rows: [[1, 2]] });
});

test("reads quotes that are escaped as Spark writes them", async () => {
  expect((await read('a,b\n"say \\"hi\\", then",1\n')).rows).toEqual([['say "hi", then', 1]]);
});

test("keeps NULL, the empty string and the word NULL apart", async () => {
  expect((await read('a,b\n,1\n"",1\nNULL,1\n"NULL",1\n')).rows.map(([a]) => a)).toEqual([null, "", null, "NULL"]);
});

test("takes NA in text for NULL only where the file uses it so", async () => {
  expect((await read("code,name,n\nNA,NA,NA\nEU,Europe,1\n")).rows[0]).toEqual(["NA", null, null]);
  expect((await read("name,n\nNA,2\nEurope,1\n")).rows[0]).toEqual(["NA", 2]);
});

test.each([
  ["", "EMPTY_FILE", undefined],
  ["PK\x03\x04rest", "UNSUPPORTED_FORMAT", undefined],
  ['a,b\n"x\r\ny",1\nz,"2', "MALFORMED_CSV", 4],
  ["a,b\nx,1\nx,1\ny,2,3\nx,1\n", "MALFORMED_CSV", 4],
  [gzipSync(CLEAN).subarray(0, -5), "DAMAGED_FILE", undefined],
  [gzipSync(CLEAN).fill(7, 30, 34), "DAMAGED_FILE", undefined],
])("refuses %j", async (data, code, line) => {
  expect(await failureOf(read(data))).toMatchObject({ code, line, file: "the input" });
});

test.each([{ delimiter: "ab" }, { encoding: "klingon" }, { types: { a: "decimal(50,2)" } }, { seperator: ";" }])(
  "refuses the option %j",
  (options) => expect(() => read("a\n", options)).toThrow("INVALID_OPTION"),
);

test("does not take the delimiter for a decimal comma or a part of a time", async () => {
  expect((await read('a,b\n"1,5",1\n7,25\n')).rows).toEqual([
    [1.5, 1],
    [7, 25],
  ]);
  const { rows } = await read("a b\n2024-01-02 03:04:05\n", { delimiter: " ", types: { a: "timestamp" } });
  expect(rows).toEqual([["2024-01-02 00:00:00", "03:04:05"]]);
});
