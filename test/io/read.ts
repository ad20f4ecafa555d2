import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { sqlAsync } from "../../src/index.js";
import { type ReadOptions, readTable } from "../../src/io/index.js";
import { scanPart } from "../../src/node/scan-part.js";
import { valueAt } from "../../src/runtime/columns/column.js";
import { SinterError } from "../../src/runtime/errors.js";
import { StreamingTable } from "../../src/runtime/tables/streaming.js";
import { type Field, typeName } from "../../src/runtime/types.js";
import { formatValue } from "../../src/runtime/values/format.js";

export const bytesOf = (data: string | Uint8Array) =>
  typeof data === "string" ? new TextEncoder().encode(data) : data;

/** Dates, timestamps and decimals come back as text, and all else as it is held. */
export async function rowsOf(table: StreamingTable, fields?: readonly Field[]) {
  const wanted = fields ?? (await table.fields());
  const rows: unknown[][] = [];
  for await (const { length, columns } of table.scan({ fields: wanted })) {
    for (let row = 0; row < length; row++) {
      rows.push(
        columns.map((column, index) => {
          if (typeName(column.type) !== typeName(wanted[index].type)) throw new Error("A column has another type");
          const value = valueAt(column, row);
          return value !== null && /date|time|decimal/.test(column.type.kind) ? formatValue(value, column.type) : value;
        }),
      );
    }
  }
  return rows;
}

/** Reads a whole table, starting again whenever it asks to. */
export async function contentsOf(table: StreamingTable): Promise<{ schema: string; rows: unknown[][] }> {
  const fields = (await table.fields()).filter(({ path }) => !path);
  const schema = fields.map(({ name, type }) => `${name} ${typeName(type)}`).join(", ");
  try {
    return { schema, rows: await rowsOf(table, fields) };
  } catch (error) {
    if (error.revised) return contentsOf(error.revised);
    throw error;
  }
}

export const read = (data: string | Uint8Array, options?: ReadOptions) => contentsOf(readTable(bytesOf(data), options));

export async function failureOf(work: Promise<unknown>) {
  const outcome = await work.catch((error) => error);
  if (outcome instanceof SinterError) return outcome;
  throw outcome instanceof Error ? outcome : new Error("It did not fail");
}

/** Undefined for a coded error. Any other error fails the test. */
export const resultOrRefusal = <T>(work: Promise<T>) =>
  work.catch((error) => (error instanceof SinterError ? undefined : Promise.reject(error)));

export function streamOf(data: string | Uint8Array, size: number) {
  const bytes = bytesOf(data);
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(bytes.slice(at, at + size));
      at += size;
    },
  });
}

export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), "sinter-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return folder;
}

export const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

export async function inParts(table, count: number) {
  const parts = await table.split(count, await table.fields());
  const rows = [];
  for (const part of parts) {
    const scan = (request) => scanPart(structuredClone(part), request);
    rows.push(await rowsOf({ scan }, part.columns));
  }
  return rows;
}

/** The rows as text and the codes of the warnings, after checking that both engines give the same. `t` is the table. */
export async function ask(query: string, table, options?: ReadOptions) {
  const t = table instanceof StreamingTable ? table : readTable(bytesOf(table), options);
  const answers = [];
  for (const engine of ["compiled", "interpreted"] as const) {
    const result = await sqlAsync(query, { tables: { t }, engine });
    answers.push({ rows: result.toText(), warnings: result.warnings.map(({ code }) => code) });
  }
  expect(answers[1]).toEqual(answers[0]);
  return answers[0];
}

/** What `ask` gives for an answer without warnings. */
export const quietly = (...rows: (string | null)[][]) => ({ rows, warnings: [] });
