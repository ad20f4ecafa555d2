import type { TableUse } from "../catalyst/parser/inspect.js";
import { checkSignal } from "../runtime/cancel.js";
import { SinterError } from "../runtime/errors.js";
import type { ScanRequest } from "../runtime/tables/request.js";
import { StreamingTable } from "../runtime/tables/streaming.js";
import { widenedTable } from "../runtime/tables/widening.js";
import type { Finding } from "../runtime/warnings.js";
import { lacksColumn } from "./tables.js";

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
