import { parse } from "acorn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../src/api/executable.js";
import { Plan } from "../../src/api/plan.js";
import { requestOf } from "../../src/api/sql.js";
import { compile, compileModule, SinterError } from "../../src/index.js";
import { loadModule } from "../support/modules.js";
import { asColumns, query, SCHEMA, wildRows } from "./arbitraries.js";

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };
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
      const plain = outcome(() => {
        const request = requestOf(text, { schemas, ansi });
        return new Plan(prepare({ ...request, settings: { ...request.settings, optimize: false } })).run({
          t: rows,
        });
      });
      // It may remove an error, by dropping what no result needs.
      fc.pre(plain.rows !== undefined);
      expect(outcome(() => compile(text, { schemas, ansi }).run({ t: rows }))).toEqual(plain);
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
