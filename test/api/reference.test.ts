import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { referencePage } from "../../scripts/reference.js";
import { referenceEntries, SAMPLE_TABLE } from "../../src/api/reference.js";
import { compileModule } from "../../src/index.js";
import { rowsOf } from "../support/engines.js";
import { loadModule } from "../support/modules.js";

test.each(referenceEntries())(
  "the example of $usage, on both engines and as a module",
  ({ exampleQuery, exampleResult }) => {
    const query = `${SAMPLE_TABLE} ${exampleQuery}`;
    const rows = rowsOf(query);
    expect(
      rows
        .flat()
        .map((cell) => cell ?? "NULL")
        .join(", "),
    ).toBe(exampleResult);
    expect(loadModule(compileModule(query).code).run().toText()).toEqual(rows);
  },
);

test("docs/functions.md is what `npm run reference` writes", () => {
  expect(readFileSync("docs/functions.md", "utf8")).toBe(referencePage());
});
