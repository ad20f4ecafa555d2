// The columns of one batch in memory.

import { isArrowTable } from "../tables/arrow.js";
import { arrowFields } from "../tables/arrow-nested.js";
import { indexOfName, typeOfCells } from "../tables/cells.js";
import { columnFields } from "../tables/columns.js";
import { hiddenField, pathKey } from "../tables/hidden.js";
import { holdersOf, keyIn, memberAt } from "../tables/nested.js";
import { rowFields } from "../tables/rows.js";
import { isResult, requireColumns } from "../tables/table.js";
import type { Field } from "../types.js";
import { VOID } from "../types.js";
import type { Wanted } from "./source.js";

/** The field at a path through getters and nested objects, if some row has it. Names are as that row spells them. */
function fieldAt(batch: unknown, columns: readonly string[], path: readonly string[]): Field | [] {
  const isColumn = indexOfName(columns, path[0]) >= 0;
  const isGetter = !isColumn && Array.isArray(batch) && keyIn(batch[0], path[0]) !== undefined;
  if (path.length > 1 ? !isColumn && !isGetter : !isGetter) return [];
  const rows = holdersOf(batch, hiddenField(path, VOID));
  const spelledIn = (row: unknown) => path.map((name, at) => keyIn(memberAt(row, path.slice(0, at)), name));
  const holder = rows.find((row) => spelledIn(row).at(-1) !== undefined);
  if (!holder) return [];
  const field = hiddenField(spelledIn(holder) as string[], VOID);
  try {
    return { ...field, type: typeOfCells(rows.length, (row) => memberAt(rows[row], path)) };
  } catch {
    // A getter failed. It fails again if the query reads it, and the name may yet mean something else.
    return field;
  }
}

/** Columns that the query does not name may be left out. */
export function fieldsOf(batch: unknown, { names, paths }: Wanted): readonly Field[] {
  if (isResult(batch)) return batch.fields;
  if (isArrowTable(batch)) return arrowFields(batch);
  const fields = Array.isArray(batch) ? rowFields(batch, names) : columnFields(requireColumns(batch));
  const columns = fields.map(({ name }) => name);
  const distinct = new Map(paths.map((path) => [pathKey(path), path]));
  return [...fields, ...[...distinct.values()].flatMap((path) => fieldAt(batch, columns, path))];
}
