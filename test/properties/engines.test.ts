import { parse } from "acorn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, compileModule, SinterError } from "../../src/index.js";
import { caseCount } from "../support/effort.js";
import { loadModule } from "../support/modules.js";
import { compileWith } from "../support/plans.js";
import { asColumns, query, SCHEMA, wildRows } from "./arbitraries.js";

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: caseCount(100, 400) };
const schemas = { t: SCHEMA };

/** Text tells every double apart, -0.0 included. */
function outcome(run) {
  try {
    return { rows: run().toText() };
  } catch (error) {
    if (error instanceof SinterError) return { error: error.code };
    throw error;
  }
}

test("generated code, the interpreter and a standalone module give the same bits, from rows and from columns", () => {
  let answered = 0;
  fc.assert(
    fc.property(query, wildRows, fc.boolean(), (text, rows, ansi) => {
      const expected = outcome(() => compile(text, { schemas, ansi, engine: "interpreted" }).run({ t: rows }));
      if (expected.rows) answered++;
      for (const t of [rows, asColumns(rows)]) {
        expect(outcome(() => compile(text, { schemas, ansi, engine: "compiled" }).run({ t }))).toEqual(expected);
      }
      expect(
        outcome(() => loadModule(compileModule(text, { schemas, ansi }).code).run({ t: asColumns(rows) })),
      ).toEqual(expected);
    }),
    RUNS,
  );
  expect(answered).toBeGreaterThan(RUNS.numRuns / 2);
});

test("the optimizer changes no answer and adds no error", () => {
  fc.assert(
    fc.property(query, wildRows, fc.boolean(), (text, rows, ansi) => {
      const run = (settings) => outcome(() => compileWith(text, { schemas, ansi }, settings).run({ t: rows }));
      const plain = run({ optimize: false });
      // It may remove an error, by dropping what no result needs.
      fc.pre(plain.rows !== undefined);
      // Merging buffers rounds otherwise than updating them. grouping-sets.test.ts has that rule.
      expect(run({ leftOutRule: "merged grouping sets" })).toEqual(plain);
    }),
    RUNS,
  );
});

/** The identifiers that a program uses without declaring them anywhere. */
function freeNames(source) {
  const [declared, used] = [new Set(), new Set()];
  const visit = (node, into = used) => {
    if (Array.isArray(node)) for (const item of node) visit(item, into);
    if (typeof node?.type !== "string") return;
    if (node.type === "Identifier") into.add(node.name);
    for (const [key, child] of Object.entries(node)) {
      if ((key === "property" || key === "key") && !node.computed) continue;
      visit(child, key === "id" || key === "params" ? declared : into);
    }
  };
  visit(parse(source, { ecmaVersion: 2022 }));
  return [...used].filter((name) => !declared.has(name));
}

test("generated code names nothing but its bindings", () => {
  expect(freeNames("(a) => a + Math.abs(b)")).toEqual(["Math", "b"]);
  fc.assert(
    fc.property(query, (text) => {
      fc.pre(outcome(() => compile(text, { schemas }).run({ t: [] })).rows !== undefined);
      expect(freeNames(compile(text, { schemas }).source)).toEqual([]);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});
