// Modules of earlier releases on today's files, results and states.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { compile, sql } from "../../src/index.js";
import { writeTable } from "../../src/io/write/index.js";
import { readFile } from "../../src/node/index.js";
import * as bundled from "../fixtures/releases/0.2.0/grouped.bundle.mjs";
import { loadModule } from "../support/modules.js";
import { MODULE_QUERIES, OPTIONS, rowsFrom } from "./cases.js";

const RELEASES = "test/fixtures/releases";
const load = (version, name) => loadModule(readFileSync(`${RELEASES}/${version}/${name}.js`, "utf8"));

const folder = mkdtempSync(join(tmpdir(), "sinter-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return readFile(join(folder, name));
}

async function saved(format, { fields, parts }) {
  const chunks = [];
  for await (const chunk of writeTable(format, fields, parts)) chunks.push(chunk.slice());
  return file(`rows.${format}`, Buffer.concat(chunks));
}

const select = (query) => sql(query, { ...OPTIONS, tables: { t: rowsFrom(0) } });
const plan = compile(MODULE_QUERIES.grouped, OPTIONS);

describe.each([
  ["the bundle of 0.2.0", bundled],
  ["the module of 0.2.0", load("0.2.0", "grouped")],
])("%s", (_, module) => {
  async function expectSameOnFile(t) {
    const [old, current] = [await module.runAsync({ t }), await plan.runAsync({ t })];
    expect(current.numRows).toBeGreaterThan(0);
    expect(old.toText()).toEqual(current.toText());
  }

  test.each(["csv", "jsonl", "arrow", "parquet"])("reads a file of %s", async (format) => {
    await expectSameOnFile(await saved(format, select("SELECT * FROM t")));
  });

  const EARLY = `g,k,l,x,y,w\n${"a,1,1,1,1,1\n".repeat(40_000)}`;

  test("reads a file that widens late, within the module's types", async () => {
    await expectSameOnFile(file("late.csv", `${EARLY}b,1,1,0.5,0.25,1.5\n`));
  });

  test("fails on a file that widens beyond them", async () => {
    await expect(module.runAsync({ t: file("wide.csv", `${EARLY}b,0.5,1,1,1,1\n`) })).rejects.toThrow(/'0\.5'.*'k'/);
  });

  test.each(["SELECT * FROM t", "SELECT * FROM t ORDER BY g", "SELECT DISTINCT * FROM t"])(
    "reads the result of %s",
    (query) => {
      const t = select(query);
      expect(module.run({ t }).toText()).toEqual(plan.run({ t }).toText());
    },
  );

  test("gives a result that today's queries read", () => {
    const t = module.run({ t: rowsFrom(0) });
    expect(sql("SELECT * FROM t", { tables: { t } }).toText()).toEqual(t.toText());
  });

  test("trades states with today's plan", () => {
    const first = (maker) => maker.createState().update(rowsFrom(0));
    const second = (maker) => maker.createState().update(rowsFrom(5000));
    const expected = first(plan).merge(second(plan)).result().toText();
    expect(first(module).merge(second(plan)).result().toText()).toEqual(expected);
    expect(first(plan).merge(second(module)).result().toText()).toEqual(expected);
  });

  test("stops at a signal", async () => {
    const run = module.runAsync({ t: file("early.csv", EARLY) }, { signal: AbortSignal.abort() });
    await expect(run).rejects.toMatchObject({ code: "CANCELLED" });
  });
});

// The modules of the first release have none.
describe.each(readdirSync(RELEASES).filter((version) => version !== "0.1.0"))("runAsync of release %s", (version) => {
  const names = readdirSync(`${RELEASES}/${version}`).flatMap((name) => name.match(/^.*(?=\.js$)/) ?? []);
  const modules = names.map((name) => [name, load(version, name)]);

  async function* feed() {
    yield rowsFrom(0);
  }

  test.each(modules)("gives the recorded answer of %s", async (name, { runAsync }) => {
    const recorded = JSON.parse(readFileSync(`${RELEASES}/${version}/${name}.answer`, "utf8"));
    expect((await runAsync({ t: feed() })).toText()).toEqual(recorded);
  });
});
