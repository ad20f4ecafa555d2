// Writes the fixtures of a release, and never replaces one: npm run build && npx tsx test/releases/record.ts [VERSION]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import * as sinter from "../../src/index.js";
import * as io from "../../src/io/index.js";
import { bundleModule } from "../../src/node/bundle.js";
import * as node from "../../src/node/index.js";
import * as runtime from "../../src/runtime/index.js";
import { MODULE_QUERIES, OPTIONS, rowsFrom, STATE_QUERIES } from "./cases.js";

function record(path, content) {
  if (existsSync(path)) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

const json = (value) => `${JSON.stringify(value)}\n`;
const version = process.argv[2] ?? JSON.parse(readFileSync("package.json", "utf8")).version;
const release = `test/fixtures/releases/${version}`;

for (const [name, query] of Object.entries(STATE_QUERIES)) {
  const state = sinter.compile(query, OPTIONS).createState().update(rowsFrom(0));
  record(`${release}/states/${name}.state`, state.serialize());
  record(`${release}/states/${name}.json`, json(state.result().toText()));
}

for (const [name, query] of Object.entries(MODULE_QUERIES)) {
  record(`${release}/${name}.js`, sinter.compileModule(query, OPTIONS).code);
  record(`${release}/${name}.answer`, json(sinter.sql(query, { ...OPTIONS, tables: { t: rowsFrom(0) } }).toText()));
}
record(`${release}/grouped.bundle.mjs`, await bundleModule(sinter.compileModule(MODULE_QUERIES.grouped, OPTIONS).code));

const entries = Object.entries({ sinter, io, node, runtime }).map(([name, entry]) => [name, Object.keys(entry).sort()]);
record(`${release}/exports.json`, json(Object.fromEntries(entries)));
