// The two promises: what a release serialised still opens, and what was written against one still runs.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as sinter from "../../src/index.js";
import * as io from "../../src/io/index.js";
import * as node from "../../src/node/index.js";
import * as runtime from "../../src/runtime/index.js";
import { ENGINES } from "../support/engines.js";
import { loadModule } from "../support/modules.js";
import { MODULE_QUERIES, OPTIONS, rowsFrom, STATE_QUERIES } from "./cases.js";

const named = (folder, extension) =>
  readdirSync(folder).flatMap((file) => (file.endsWith(extension) ? file.slice(0, -extension.length) : []));

const RELEASES = readdirSync("test/fixtures/releases");
const STATE_FOLDERS = [
  "test/fixtures/states/1",
  ...RELEASES.map((version) => `test/fixtures/releases/${version}/states`),
].filter(existsSync);

test("the current state format has fixtures", () => {
  const version = sinter.compile(STATE_QUERIES.sets, OPTIONS).createState().serialize()[4];
  for (const name of Object.keys(STATE_QUERIES)) {
    const paths = STATE_FOLDERS.map((folder) => `${folder}/${name}.state`).filter(existsSync);
    expect(paths.map((path) => readFileSync(path)[4])).toContain(version);
  }
});

describe.each(STATE_FOLDERS)("a state in %s", (folder) => {
  test.each(named(folder, ".state"))("%s opens whole, and takes more rows", (name) => {
    for (const engine of ENGINES) {
      const plan = sinter.compile(STATE_QUERIES[name], { ...OPTIONS, engine });
      const opened = plan.createState().merge(readFileSync(`${folder}/${name}.state`));
      expect(opened.result().toText()).toEqual(JSON.parse(readFileSync(`${folder}/${name}.json`, "utf8")));
      const fresh = plan.createState().merge(plan.createState().update(rowsFrom(0)));
      expect(opened.update(rowsFrom(5000)).result().toText()).toEqual(fresh.update(rowsFrom(5000)).result().toText());
    }
  });
});

describe.each(RELEASES)("release %s", (version) => {
  const folder = `test/fixtures/releases/${version}`;

  test("lost no export", () => {
    const current = { sinter, io, node, runtime };
    for (const [entry, names] of Object.entries(JSON.parse(readFileSync(`${folder}/exports.json`, "utf8")))) {
      expect(names.filter((name) => !(name in current[entry]))).toEqual([]);
    }
  });

  test.each(named(folder, ".js"))("its module %s runs on today's runtime", (name) => {
    const tables = { t: rowsFrom(0) };
    const { run } = loadModule(readFileSync(`${folder}/${name}.js`, "utf8"));
    expect(run(tables).toText()).toEqual(JSON.parse(readFileSync(`${folder}/${name}.answer`, "utf8")));
    expect(run(tables).toText()).toEqual(sinter.compile(MODULE_QUERIES[name], OPTIONS).run(tables).toText());
  });

  const aggregating = named(folder, ".js").filter((name) => MODULE_QUERIES[name] === STATE_QUERIES[name]);

  test.each(aggregating)("its module %s trades states with today's plan", (name) => {
    const { createState } = loadModule(readFileSync(`${folder}/${name}.js`, "utf8"));
    const plan = sinter.compile(MODULE_QUERIES[name], OPTIONS);
    const [old, current] = [createState().update(rowsFrom(0)), plan.createState().update(rowsFrom(0))];
    const [oldBytes, currentBytes] = [old.serialize(), current.serialize()];
    expect(old.merge(currentBytes).result().toText()).toEqual(current.merge(oldBytes).result().toText());
  });
});
