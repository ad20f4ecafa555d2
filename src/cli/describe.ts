import type { ColumnDescription, FileDescription } from "../io/describe.js";
import { textTable } from "../runtime/results/text-table.js";
import { inBackticks } from "./backticks.js";
import { printableLines } from "./failure.js";
import type { ReaderFlags } from "./flags.js";
import { declaredColumns, openTable } from "./input.js";
import { printLines } from "./write.js";

/** A row for each file, and a column for each fact that applies to any. */
function filesTable(files: readonly FileDescription[]): string {
  const facts = files.map((file) => new Map(Object.entries(file).filter(([, value]) => value !== undefined)));
  const names = [...new Set(facts.flatMap((file) => [...file.keys()]))];
  return textTable(
    names.map((name) => name.replace("dateOrder", "date order")),
    facts.map((file) => names.map((name) => String(file.get(name) ?? ""))),
    names.map((name) => name === "bytes" || name === "skip"),
  );
}

function noteOn({ name, hidden, suggested }: ColumnDescription): string {
  const spelt = hidden || /^\w+$/.test(name) ? name : inBackticks(name);
  const notes = [hidden && "not in *", suggested && `declare it with --schema 't=${spelt} ${suggested}'`];
  return notes.filter(Boolean).join("; ");
}

export async function describe(
  paths: readonly string[],
  flags: ReaderFlags & { readonly format?: string },
): Promise<void> {
  const declared = declaredColumns(flags, () => true);
  const description = await openTable(paths, flags, declared).describe();
  if (flags.format === "json") return printLines([printableLines(JSON.stringify(description, null, 2))]);
  const columns = description.columns.map((column) => [column.name, column.type, noteOn(column)]);
  const heads = columns.some(([, , note]) => note) ? ["column", "type", "note"] : ["column", "type"];
  const rows = columns.map((row) => row.slice(0, heads.length));
  await printLines([textTable(heads, rows, []), filesTable(description.files)]);
}
