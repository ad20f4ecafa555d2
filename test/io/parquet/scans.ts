import { parse } from "../../../src/api/compilation.js";
import { Plan } from "../../../src/api/plan.js";
import { memorySource } from "../../../src/io/bytes/memory-source.js";
import { FileTable } from "../../../src/io/file-table.js";
import { valueAt } from "../../../src/runtime/columns/column.js";
import { dice } from "./bytes.js";

/** Runs the property for seeds from SEED on, RUNS times. A failure names its seed. */
export async function forSeeds(runs, property) {
  const first = Number(process.env.SEED ?? 1);
  for (let seed = first; seed < first + Number(process.env.RUNS ?? runs); seed++) {
    try {
      await property(dice(seed), seed);
    } catch (error) {
      error.message = `SEED=${seed}: ${error.message}`;
      throw error;
    }
  }
}

export const tableOver = (files, options = {}) =>
  FileTable.over(async () => files.map((bytes, at) => ({ source: memorySource(`file ${at}`, bytes) })), options, false);

export async function scannedRows(table) {
  const fields = (await table.fields()).filter(({ type }) => type.kind !== "unsupported");
  const rows = [];
  for await (const { length, columns } of table.scan({ fields }))
    for (let row = 0; row < length; row++) rows.push(columns.map((column) => valueAt(column, row)));
  return rows;
}

export async function planOver(table, query, settings = {}) {
  const parsed = parse(query, {});
  const tables = [{ name: "t", fields: await table.fields(), isRepeatable: true }];
  return new Plan({ ...parsed, tables, settings: { ...parsed.settings, ...settings } });
}

export const noCounts = () =>
  Object.fromEntries(["files", "row groups", "pages", "bytes"].map((unit) => [unit, { read: 0, skipped: 0 }]));
