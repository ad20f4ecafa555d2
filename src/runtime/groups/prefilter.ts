import { rowCount } from "../columns/column.js";
import { gather } from "../columns/gather.js";
import type { Kernel, ProjectFunctions } from "../kernels.js";
import { selectedRows } from "../steps/project.js";
import type { KeyedSpec } from "./keyed.js";

/**
 * Drops the rows that fail the filter before their keys are interned, since interned text stays in memory. `keyColumns`
 * are those that the text keys are made from. Only bytes and large dictionaries need this: plain strings are interned
 * row by row, and a small dictionary does no harm.
 */
export const prefilter =
  (keyColumns: readonly number[], filter: Kernel<ProjectFunctions>): KeyedSpec["prefilter"] =>
  (batch, smallDictionary) => {
    const isBulky = (at: number): boolean => {
      const { text, dictionary } = batch.columns[at];
      return text !== null || (dictionary !== null && rowCount(dictionary) > smallDictionary);
    };
    const rows = keyColumns.some(isBulky) ? selectedRows(filter, batch) : undefined;
    return rows && rows.length < batch.length ? gather(batch, rows) : batch;
  };
