// Reads text with and without WebAssembly, and reports all that a caller could tell the two apart by.
import { expect } from "vitest";
import { memorySource } from "../../../src/io/bytes/memory-source.js";
import type { ByteSource } from "../../../src/io/bytes/source.js";
import { FileTable } from "../../../src/io/file-table.js";
import { inspect } from "../../../src/io/inspect.js";
import type { ScanOptions } from "../../../src/io/options.js";
import { FastRows } from "../../../src/io/text/fast-rows.js";
import { TextCells } from "../../../src/io/text/text-cells.js";
import { ValueCells } from "../../../src/io/text/value-cells.js";
import { type Column, valueAt } from "../../../src/runtime/columns/column.js";
import { SinterError } from "../../../src/runtime/errors.js";
import { decodeStrictly } from "../../../src/runtime/text/utf8.js";
import { bytesOf } from "../read.js";

export interface Trial {
  readonly data: string | Uint8Array;
  /** What is inspected, so that a small file can have values after its sample. By default the data. */
  readonly sample?: string | Uint8Array;
  readonly options?: ScanOptions;
  /** The size of each chunk. By default the source is read at any offset. */
  readonly chunkSize?: () => number;
  /** Whether the column at a position is read. */
  readonly wants?: (position: number) => boolean;
}

function sourceOf({ data, chunkSize }: Trial): ByteSource {
  const bytes = bytesOf(data);
  if (!chunkSize) return memorySource("file", bytes);
  async function* chunks() {
    for (let at = 0, end = 0; at < bytes.length; at = end) {
      end = at + chunkSize();
      yield bytes.subarray(at, end);
    }
  }
  return { name: "file", size: undefined, canRestart: () => true, chunks };
}

function contentsOfColumn(column: Column, length: number) {
  const values = Array.from({ length }, (_, row) => valueAt(column, row));
  if ((column.validity !== null) !== values.includes(null)) throw new Error("A column without NULLs has a bitmap");
  if (column.text) {
    const spans = column.values as Int32Array;
    for (let row = 0; row < length; row++) {
      const isCompact = spans[2 * row] === (row === 0 ? 0 : spans[2 * row - 1]);
      if (!isCompact || (values[row] === null && spans[2 * row + 1] !== spans[2 * row])) throw new Error("Stray bytes");
      decodeStrictly(column.text.bytes.subarray(spans[2 * row], spans[2 * row + 1]));
    }
  }
  return { type: column.type, form: `${column.encoding} ${column.values.constructor.name}`, values };
}

/** Every batch and coded error of every attempt, and the columns of the last one. */
export async function outcomeOf(trial: Trial, fastPaths: boolean) {
  const options = { ...trial.options, fastPaths };
  const sample = memorySource("file", bytesOf(trial.sample ?? trial.data));
  const open = async () => [{ source: sourceOf(trial), layout: await inspect(sample, options) }];
  const batches: { length: number; columns: ReturnType<typeof contentsOfColumn>[] }[] = [];
  const errors: { code: string; message: string; change: unknown }[] = [];
  for (let table = new FileTable(open, options, false); ; ) {
    try {
      const fields = (await table.fields()).filter((_, position) => trial.wants?.(position) ?? true);
      for await (const { length, columns } of table.scan({ fields })) {
        batches.push({ length, columns: columns.map((column) => contentsOfColumn(column, length)) });
      }
      return { batches, errors };
    } catch (error) {
      if (!(error instanceof SinterError)) throw error;
      errors.push({ code: error.code, message: error.message, change: error.change });
      if (!error.revised) return { batches, errors };
      table = error.revised;
    }
  }
}

/** The rows that the fast path has read, and the cells that JavaScript has. Spies would keep every call's arguments. */
const counts = { fastRows: 0, generalCells: 0 };
const { read } = FastRows.prototype;
FastRows.prototype.read = function (scanner, ...rest) {
  counts.fastRows -= scanner.rows;
  const end = read.call(this, scanner, ...rest);
  counts.fastRows += scanner.rows;
  return end;
};
for (const { prototype } of [TextCells, ValueCells]) {
  const { put } = prototype;
  prototype.put = function (...cell) {
    counts.generalCells++;
    put.apply(this, cell);
  };
}

/** Checks that the two paths agree. Also gives the counts for the reading that had WebAssembly. */
export async function compare(trial: Trial) {
  const general = await outcomeOf({ ...trial, chunkSize: undefined }, false);
  Object.assign(counts, { fastRows: 0, generalCells: 0 });
  expect(await outcomeOf(trial, true)).toEqual(general);
  return { ...general, ...counts, rows: general.batches.reduce((sum, { length }) => sum + length, 0) };
}
