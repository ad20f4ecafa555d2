import type { Batch, Column } from "../runtime/columns/column.js";
import type { Conjunct, ScanHints } from "../runtime/tables/request.js";

/**
 * Renumbers a plan's hints for one file, from which `count` columns are read. `positions` has each field's place among
 * those, if the file stores it in exactly the wanted type. Hints on other fields are dropped, since converting a value
 * may change its order.
 */
export function hintsInFile(
  hints: ScanHints | undefined,
  positions: readonly (number | undefined)[],
  count: number,
): ScanHints {
  const uses = Array.from({ length: count }, (_, at) => {
    const isOnly = positions.indexOf(at) === positions.lastIndexOf(at);
    return (isOnly && hints?.uses[positions.indexOf(at)]) || "values";
  });
  const inFile = (conjuncts: readonly Conjunct[]): Conjunct[] =>
    conjuncts.flatMap((conjunct): Conjunct | [] => {
      if ("alternatives" in conjunct) return { alternatives: conjunct.alternatives.map(inFile) };
      const column = positions[conjunct.column];
      return column === undefined ? [] : { ...conjunct, column };
    });
  const filters = (hints?.filters ?? [])
    .filter(({ columns }) => columns.every((at) => positions[at] !== undefined))
    .map(({ columns, select }) => ({
      columns: columns.map((at) => positions[at] as number),
      select: ({ length, columns: read }: Batch) =>
        select({ length, columns: positions.map((at) => read[at ?? -1] as Column) }),
    }));
  const column = positions[hints?.top?.column ?? -1];
  // `top` counts the rows that pass the filter, so it is dropped if any filter was.
  const top =
    hints?.top && column !== undefined && filters.length === hints.filters.length
      ? { ...hints.top, column }
      : undefined;
  return { uses, conjuncts: inFile(hints?.conjuncts ?? []), filters, top };
}
