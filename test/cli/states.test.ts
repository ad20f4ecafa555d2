import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./command.js";

const { folder, sinter, rows, failure, write } = workspace();
write("a.csv", "g,x,other\np,1,u\nq,2,v\n");
write("b.jsonl", '{"x":5,"g":"p"}\n{"x":1,"g":"p"}\n');
write("c.csv", "g,x\np,0.5\n");
const query = (file) => `SELECT g, avg(x) mean, count(DISTINCT x) n FROM '${file}' GROUP BY g ORDER BY g`;
const save = (file, state, ...flags) => expect(sinter("query", query(file), "--save-state", state, ...flags)).toBe("");

test("merges states of different files, and keeps a running one", () => {
  save("a.csv", "a.state", "--threads", "2");
  save("b.jsonl", "b.state", "--engine", "interpreted");
  const expected = [
    { g: "p", mean: 7 / 3, n: 2 },
    { g: "q", mean: 2, n: 1 },
  ];
  expect(rows("merge", "a.state", "b.state")).toEqual(expected);
  expect(sinter("merge", "a.state", "b.state", "--save-state", "a.state")).toBe("");
  expect(rows("merge", "a.state")).toEqual(expected);
});

test("names the column whose types differ, and the remedy works", () => {
  save("a.csv", "a.state");
  save("c.csv", "c.state");
  expect(failure(1, "merge", "a.state", "c.state")).toMatch(/'x' was read as double.*bigint.*--schema.*\nin c\.state/);
  save("a.csv", "a.state", "--schema", "t=x double");
  expect(rows("merge", "a.state", "c.state")[0]).toEqual({ g: "p", mean: 0.75, n: 2 });
});

test("refuses a damaged state and another query's, by name", () => {
  save("a.csv", "a.state");
  write("short.state", readFileSync(`${folder}/a.state`).subarray(0, -3));
  expect(failure(1, "merge", "a.state", "short.state")).toMatch(/cut short.*\nin short\.state/);
  sinter("query", "SELECT max(x) FROM 'a.csv'", "--save-state", "other.state");
  expect(failure(1, "merge", "a.state", "other.state")).toMatch(/^\[STATE_PLAN_MISMATCH\].*\nin other\.state/);
});

test("needs the same parameters, and remembers ANSI mode", () => {
  sinter("query", "SELECT sum(x) / :by q FROM 'a.csv'", "--param", "by=0", "--no-ansi", "--save-state", "p.state");
  expect(rows("merge", "p.state", "--param", "by=0")).toEqual([{ q: null }]);
  expect(failure(1, "merge", "p.state", "--param", "by=1")).toContain("STATE_PLAN_MISMATCH");
});
