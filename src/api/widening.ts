// A file's columns come from a sample. When later rows prove it wrong, the scan's error offers a table that knows better.
import { SinterError } from "../runtime/errors.js";
import { indexOfName } from "../runtime/tables/cells.js";
import type { ScanRequest } from "../runtime/tables/request.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import { type Field, sameType } from "../runtime/types.js";
import { checkSignal } from "./cancel.js";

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
  failure: unknown,
  { signal, onProgress }: Omit<ScanRequest, "fields">,
): Promise<StreamingTable | undefined> {
  const lacksColumn = failure instanceof SinterError && failure.code.startsWith("UNRESOLVED_COLUMN");
  const watching = lacksColumn && table instanceof StreamingTable ? await table.watchingForColumns() : undefined;
  try {
    for await (const _ of watching?.scan({ fields: [], signal, onProgress }) ?? []);
  } catch (error) {
    checkSignal(signal);
    return widenedTable(error);
  }
  return undefined;
}
