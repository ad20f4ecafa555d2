// A file's columns come from a sample. When later rows prove it wrong, the scan's error carries a **widened** table:
// the same files, read in the light of those rows.
import { type Field, sameType } from "../types.js";
import { indexOfName } from "./cells.js";
import type { StreamingTable } from "./streaming.js";

export const widenedTable = (error: unknown): StreamingTable | undefined =>
  (error as { readonly widened?: StreamingTable } | null | undefined)?.widened;

/** Whether each of a plan's fields has the same type in both tables. */
async function keepsTypes(fields: readonly Field[], table: StreamingTable, widened: StreamingTable): Promise<boolean> {
  const [before, after] = await Promise.all([table.fields(), widened.fields()]);
  const names = fields.map(({ name }) => name);
  return before.every(
    ({ name, type }) =>
      indexOfName(names, name) < 0 || after.some((field) => field.name === name && sameType(field.type, type)),
  );
}

/** Runs a plan whose types are fixed. It starts again only on a table that widened without changing them. */
export async function withRestarts<Outcome>(
  first: StreamingTable,
  fields: readonly Field[],
  run: (table: StreamingTable) => Promise<Outcome>,
): Promise<Outcome> {
  for (let table = first; ; ) {
    try {
      return await run(table);
    } catch (error) {
      const widened = widenedTable(error);
      if (!widened || !(await keepsTypes(fields, table, widened))) throw error;
      table = widened;
    }
  }
}
