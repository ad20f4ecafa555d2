import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import * as flechette from "@uwdata/flechette";
import { afterAll, expect, test } from "vitest";
import { compile, compileModule } from "../../../src/index.js";
import { readTable } from "../../../src/io/index.js";
import { loadModule } from "../../support/modules.js";

const QUERY = "SELECT g, regr_slope(y, x) AS slope, count(*) AS n FROM t WHERE h <> 'z' GROUP BY g";
const schemas = { t: "g string, h string, y double, x bigint" };
const { code, types } = compileModule(QUERY, { schemas });

const folder = mkdtempSync(join(tmpdir(), "sinter-module-"));
mkdirSync(join(folder, "node_modules"));
symlinkSync(resolve("."), join(folder, "node_modules/sinter"), "junction");
writeFileSync(join(folder, "plan.mjs"), code);
writeFileSync(join(folder, "plan.d.mts"), types);
afterAll(() => rmSync(folder, { recursive: true }));

const withoutCodegen = (script, input) =>
  execFileSync(process.execPath, ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script], {
    cwd: folder,
    input,
  });

test("a module imports only the runtime", () => {
  expect(code.match(/^import .*/gm)).toEqual(['import * as runtime from "sinter/runtime/v3";']);
});

test("a module runs where code generation is forbidden, and its state merges in another process", () => {
  const bytes = withoutCodegen(`import { createState } from "./plan.mjs";
    process.stdout.write(createState().update([{ g: "a", h: "", y: 1, x: 1 }]).serialize());`);
  const state = compile(QUERY, { schemas }).createState().merge(bytes);
  expect(
    state
      .update([{ g: "a", h: "", y: 7, x: 3 }])
      .result()
      .toRows(),
  ).toEqual([{ g: "a", slope: 3, n: 2 }]);
});

test("there the library interprets, and says why it cannot compile", () => {
  const output = withoutCodegen(`import { compile, sql } from "sinter";
    const plan = compile("SELECT sum(id) FROM range(5)");
    try { sql("SELECT 1", { engine: "compiled" }); } catch (error) { console.log(plan.engine, plan.run().toText()[0][0], error.code); }`);
  expect(String(output)).toBe("interpreted 10 CODEGEN_UNAVAILABLE\n");
});

test("a module takes every mix of dictionaries, bitmaps and 64-bit columns", () => {
  const dictionary = () => flechette.dictionary(flechette.utf8());
  for (const [g, h] of [
    [dictionary(), dictionary()],
    [dictionary(), flechette.utf8()],
    [flechette.utf8(), flechette.utf8()],
  ]) {
    for (const last of [9n, 2n ** 60n, null]) {
      const columns = { g: ["a", "a", "b", "a"], h: ["", "", "z", ""], y: [1, 7, 0, 2.5], x: [-1n, 3n, 0n, last] };
      const t = flechette.tableFromArrays(columns, { types: { g, h, x: flechette.int64() } });
      expect(loadModule(code).run({ t }).toText()).toEqual(
        compile(QUERY, { schemas, engine: "interpreted" }).run({ t }).toText(),
      );
    }
  }
});

test("a module reads streams and files", async () => {
  const { runAsync } = loadModule(code);
  const rows = [
    { g: "a", h: "", y: 1, x: 1 },
    { g: "a", h: "", y: 7, x: 3 },
  ];
  async function* stream() {
    for (const row of rows) yield [row];
  }
  const file = (text) => readTable(new TextEncoder().encode(`g,h,y,x\n${text}`), { format: "csv" });
  for (const t of [rows, stream(), file("a,b,1,1\na,b,7,3\nc,z,0,0\n")])
    expect((await runAsync({ t })).toRows()).toEqual([{ g: "a", slope: 3, n: 2 }]);
  const { warnings } = await runAsync({ t: file("a,b,1,1\na,b,7,3\nTotal,,8,4\nb,b,1,1\n") });
  expect(warnings.map(({ code }) => code)).toEqual(["AMBIGUOUS_TOTALS"]);
  for (const t of [stream(), file("a,b,1,1\n")])
    await expect(runAsync({ t }, { signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "CANCELLED" });
});

test("its declarations type the rows", () => {
  writeFileSync(
    join(folder, "use.mts"),
    `import { createState, run } from "./plan.mjs";
    export const row: { g: string | null; slope: number | null; n: number } = run({ t: [] }).toRows()[0];
    // @ts-expect-error
    createState().update([]).result().toRows()[0].slop;
    // @ts-expect-error
    run({ u: [] });`,
  );
  const compiler = resolve("node_modules/typescript/bin/tsc");
  const output = execFileSync(
    process.execPath,
    [compiler, "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "use.mts"],
    { cwd: folder, encoding: "utf8" },
  );
  expect(output).toBe("");
});
