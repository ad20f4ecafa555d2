import { runInNewContext } from "node:vm";
import { parse } from "acorn";
import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { bundleModule } from "../../src/node/bundle.js";
import { bundleText, loadBundle } from "./bundle.js";

const QUERY = "SELECT k, sum(x) AS total FROM t GROUP BY k ORDER BY k";
const options = { schemas: { t: "k string, x double" } };
const t = [
  { k: "b", x: 1 },
  { k: "a", x: 2 },
  { k: "b", x: 4 },
];

test("a bundle runs, and shares states with the compiler", async () => {
  const { run, createState } = await loadBundle(QUERY, options);
  expect(run({ t }).toRows()).toEqual([
    { k: "a", total: 2 },
    { k: "b", total: 5 },
  ]);
  const saved = compile(QUERY, options).createState().update(t).serialize();
  expect(createState().update(t).merge(saved).result().toColumns().total).toEqual([4, 10]);
});

test("a bundle imports nothing, and needs neither Node's globals nor eval", async () => {
  const text = await bundleText(QUERY, options);
  const kinds: string[] = [];
  parse(text, { ecmaVersion: 2022, sourceType: "module", onToken: ({ type }) => kinds.push(type.label) });
  expect(kinds).not.toContain("import");
  const script = `${text.replace(/^export /gm, "")}; run({ t: ${JSON.stringify(t)} }).toText().join(";")`;
  const browser = { TextEncoder, TextDecoder };
  expect(runInNewContext(script, browser, { contextCodeGeneration: { strings: false } })).toBe("a,2.0;b,5.0");
});

test("a query's text stays text", async () => {
  const text = `import * as runtime from "sinter/runtime/v3"; $& $1`;
  const { run } = await loadBundle(`SELECT max('${text}') FROM t`, options);
  expect(run({ t }).toText()).toEqual([[text]]);
});

test("other code is refused", async () => {
  await expect(bundleModule("export {};")).rejects.toMatchObject({ code: "INVALID_MODULE" });
});
