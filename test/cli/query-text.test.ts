import { expect, test } from "vitest";
import { workspace } from "./command.js";

const { failure, rows, run, sinter, write } = workspace();
const QUERY = "-- the rows\r\nSELECT count(*) AS n, 'é' AS e\r\nFROM 'sales.csv';\r\n";

test.each([
  ["UTF-8", QUERY],
  ["UTF-8 with a mark", `\ufeff${QUERY}`],
  ["UTF-16", Buffer.from(`\ufeff${QUERY}`, "utf16le")],
])("reads the query from a file in %s", (_, content) => {
  write("count.sql", content);
  expect(rows("query", "-f", "count.sql")).toEqual([{ n: 32, e: "é" }]);
  expect(sinter("explain", "--file", "count.sql")).toContain("Physical plan");
});

test("reads the query from standard input", () => {
  expect(run(["query", "-", "--format", "csv"], QUERY).stdout).toBe("n,e\n32,é\n");
});

test("says what is wrong with the query's source", () => {
  expect(failure(2, "query")).toContain("Give a query, --file");
  expect(failure(2, "query", "count.sql")).toContain("--file 'count.sql'");
  expect(failure(2, "query", "SELECT 1", "-f", "count.sql")).toContain("not both");
  expect(failure(2, "query", "-", "-t", "t=-")).toContain("the query or the table");
  expect(failure(1, "query", "-f", "missing.sql")).toContain("[PATH_NOT_FOUND]");
  expect(failure(1, "query", "-f", write("latin.sql", Buffer.from("SELECT 'é'", "latin1")))).toContain(
    "[INVALID_ENCODING]",
  );
  expect(failure(1, "query", "-f", write("huge.sql", " ".repeat(17 << 20)))).toContain("at most 16 MiB");
});
