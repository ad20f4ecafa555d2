import { describe, expect, test } from "vitest";
import { SCALAR_FUNCTIONS } from "../../../../src/catalyst/functions/scalar/index.js";
import { sql } from "../../../../src/index.js";

const declarations = Object.values(SCALAR_FUNCTIONS).flat();

describe.each(["compiled", "interpreted"] as const)("%s", (engine) => {
  test.each(declarations.map(({ doc }) => doc.example))("the example %s gives %s", (expression, result) => {
    expect(sql(`SELECT ${expression}`, { engine }).toText()[0][0] ?? "NULL").toBe(result);
  });

  const failure = (query: string, s = "ab") => {
    try {
      return sql(query, { engine, tables: { t: [{ s }] } }).toText();
    } catch (error) {
      return error.code;
    }
  };

  test.each([
    "lpad(s, 2147483647, 'x')",
    "rpad(s, 2147483647, s)",
    "replace(lpad(s, 100000, 'a'), 'a', lpad(s, 100000, 'b'))",
    "concat(lpad(s, 60000000, 'a'), lpad(s, 60000000, 'b'))",
  ])("%s is too long", (expression) => {
    expect(failure(`SELECT ${expression} FROM t`)).toBe("LIMIT_EXCEEDED");
  });

  test.each([
    "date_format(TIMESTAMP '2024-01-01', 'z')",
    "CAST('12:30' AS timestamp)",
    "CAST('today' AS date)",
    "unix_timestamp()",
    "DATE '2024-01-02' - DATE '2024-01-01'",
    "INTERVAL 1 DAY * 2",
    "CAST(collect_list(s) AS array<int>)",
  ])("%s is refused", (expression) => {
    expect(failure(`SELECT ${expression} FROM t`)).toBe("UNSUPPORTED_FEATURE");
  });

  test("LIKE does not try every way to place its wildcards", () => {
    expect(failure(`SELECT s LIKE '${"%a".repeat(40)}%b' FROM t`, "a".repeat(5000))).toEqual([["false"]]);
  });
});

test("no name is declared twice", () => {
  const names = declarations.flatMap(({ names }) => names);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});
