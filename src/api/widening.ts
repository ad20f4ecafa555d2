// A file's columns come from a sample. When later rows prove it wrong, the scan's error offers a table that knows better.

import type { TableUse } from "../catalyst/parser/inspect.js";
import { SinterError } from "../runtime/errors.js";
import { indexOfName } from "../runtime/tables/cells.js";
import type { ScanRequest } from "../runtime/tables/request.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import { type Field, sameType } from "../runtime/types.js";
import type { Finding } from "../runtime/warnings.js";
import { checkSignal } from "./cancel.js";
import { lacksColumn } from "./tables.js";

export const widenedTable = (error: unknown): StreamingTable | undefined =>
  (error as { readonly widened?: StreamingTable } | null | undefined)?.widened;

/** Whether each of a plan's fields has the same type in both tables. */
export async function keepsTypes(
  fields: readonly Field[],
  table: StreamingTable,
  widened: StreamingTable,
): Promise<boolean> {
  const [before, after] = await Promise.all([table.fields(), widened.fields()]);
  const names = fields.map(({ name }) => name);
  return before.every(
    ({ name, type }) =>
      indexOfName(names, name) < 0 || after.some((field) => field.name === name && sameType(field.type, type)),
  );
}

/** If planning failed for want of a column, searches the table beyond its sample, and gives one with more columns. */
export async function withLateColumns(
  table: unknown,
  paths: TableUse["paths"],
  failure: unknown,
  { signal, onProgress }: Omit<ScanRequest, "fields">,
): Promise<StreamingTable | undefined> {
  const maySearch = lacksColumn(failure) && table instanceof StreamingTable;
  const watching = maySearch ? await table.watchingForColumns(paths) : undefined;
  const findings: Finding[] = [];
  try {
    for await (const _ of watching?.scan({ fields: [], findings, signal, onProgress }) ?? []);
  } catch (error) {
    checkSignal(signal);
    if (widenedTable(error)) return widenedTable(error);
  }
  const cause = findings.find(({ code }) => code === "RECORDS_UNDER_KEY");
  if (!cause) return undefined;
  const { code, reason } = failure as SinterError;
  throw new SinterError(code, `${reason} ${cause.reason}`, { file: cause.file, cause: failure });
}
