// The built library on a page whose Content Security Policy has neither unsafe-eval nor wasm-unsafe-eval.
import { resolve } from "node:path";
import { build } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { EXPECTED_OUTCOMES, READ_EVERY_FORMAT } from "../io/every-format.js";
import { launchChromium } from "./chromium.js";
import { DIST, host, openTab } from "./page.js";

const { compileModule } = await import(resolve(DIST, "index.js"));
const browser = await launchChromium();
afterAll(() => browser.close());

const PAGE = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'self'; img-src data:">
<link rel="icon" href="data:,">
<script type="module" src="main.js"></script>
<output></output>`;

const QUERY = "SELECT g, regr_slope(y, x) AS slope, count(*) AS n FROM t WHERE x < 9 GROUP BY g ORDER BY g";
const TABLES = JSON.stringify({ t: { g: ["a", "a", "a", "b", "b"], x: [1, 2, 9, 1, 3], y: [3, 5, 0, 9, 7] } });
const ROWS = [
  { g: "a", slope: 2, n: 2 },
  { g: "b", slope: -1, n: 2 },
];

/** Bundles a script that defines `answer`, and gives that answer as the page computes it. */
async function answerOf(script, html = PAGE) {
  const contents = `${script}
    const failure = (work) => { try { work(); } catch (error) { return error.code ?? error.name; } };
    document.querySelector("output").textContent = JSON.stringify([failure(() => new Function("")), await answer(failure)]);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    logLevel: "error",
  });
  const page = await openTab(browser);
  await page.goto(await host(Object.entries({ "index.html": html, "main.js": outputFiles[0].text })));
  const [refusal, answer] = JSON.parse(await page.textContent("output:not(:empty)"));
  expect(refusal).toBe("EvalError");
  return answer;
}

test("sql falls back to the interpreter", async () => {
  const answer = await answerOf(`import { compile, sql } from "sinter";
    const [query, tables] = [${JSON.stringify(QUERY)}, ${TABLES}];
    const answer = (failure) => ({
      rows: sql(query, { tables }).toRows(),
      engine: compile(query, { tables }).engine,
      forced: failure(() => sql(query, { tables, engine: "compiled" })),
    });`);
  expect(answer).toEqual({ rows: ROWS, engine: "interpreted", forced: "CODEGEN_UNAVAILABLE" });
});

test("a standalone module runs", async () => {
  const { code } = compileModule(QUERY, { schemas: { t: "g string, x double, y double" } });
  expect(await answerOf(`${code}\nconst answer = () => run(${TABLES}).toRows();`)).toEqual(ROWS);
});

test.each([
  ["forbidden", PAGE],
  ["allowed", PAGE.replace("'self'", "'self' 'wasm-unsafe-eval'")],
])("every format and codec is read where WebAssembly is %s", async (expected, html) => {
  const script = `${READ_EVERY_FORMAT}
    const compiling = WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
    const answer = async () => [await compiling.then(() => "allowed", () => "forbidden"), await outcomes()];`;
  expect(await answerOf(script, html)).toEqual([expected, EXPECTED_OUTCOMES]);
});
