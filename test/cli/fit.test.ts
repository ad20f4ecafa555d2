import { expect, test } from "vitest";
import { workspace } from "./command.js";

const { sinter, rows, failure, write, run, read } = workspace();
const MODEL = [
  "sales.csv",
  "sales ~ spend + (spend * quarter)",
  "--by",
  "region",
  "--weight",
  "quarter",
  "--level",
  "0.9",
];

test("prints a row for each group and term, from the query that --sql shows", () => {
  const groups = rows("query", sinter("fit", ...MODEL, "--sql"));
  const expected = groups.flatMap((group) =>
    ["(intercept)", "spend", "(spend * quarter)"].map((term, at) => ({
      ...Object.fromEntries(Object.entries(group).map(([name, cell]) => [name, Array.isArray(cell) ? cell[at] : cell])),
      term,
    })),
  );
  expect(groups.map(({ region }) => region)).toEqual(["east", "north", "south", "west"]);
  expect(rows("fit", ...MODEL)).toEqual(expected);
  expect(rows("fit", ...MODEL, "--threads", "2")[0].estimate).toBeCloseTo(expected[0].estimate, 9);
});

test("reads standard input, quotes and odd names, and shows a group without a fit", () => {
  write("it's.csv", "term,my y,x\na,2,1\na,4,2\nb,1,0\n");
  const expected =
    "by_term,term,estimate,std_error,t,p,lower,upper,n,r2\na,x,2.0,0.0,Infinity,0.0,2.0,2.0,2,1.0\nb,x,,,,,,,1,\n";
  const flags = ["--by", "term", "--format", "csv"];
  expect(sinter("fit", "it's.csv", "`my y` ~ x - 1", ...flags)).toBe(expected);
  expect(run(["fit", "-", "`my y` ~ 0 + x -- no intercept", ...flags], read("it's.csv")).stdout).toBe(expected);
});

test.each([
  ["sales", "'~'"],
  ["sales ~ 1", "a predictor"],
  ["sales ~ spend +", "PARSE_SYNTAX_ERROR"],
  ["sales ~ spend * quarter", "parentheses"],
  ["sales ~ spend - quarter", "parentheses"],
  ["sales ~ (spend ^ 2)", "pow(x, 2)"],
  ["sales ~ spnd", "spend"],
])("refuses %s", (formula, message) => expect(failure(1, "fit", "sales.csv", formula)).toContain(message));

test("a flag's text is one expression", () => {
  expect(failure(1, "fit", "sales.csv", "sales ~ spend", "--weight", "1) FROM x --")).toContain("PARSE_SYNTAX_ERROR");
  expect(rows("fit", "sales.csv", "sales ~ spend", "--where", "region = 'north'")[0].n).toBe(8);
});
