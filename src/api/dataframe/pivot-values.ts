import { literalSyntax } from "../../catalyst/parser/literals.js";
import type { SelectItem } from "../../catalyst/parser/syntax.js";
import { valueAt } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import type { Result } from "../../runtime/results/result.js";

/** The most values that `pivot` finds by itself. More are likely a mistake. */
export const MAX_PIVOT_VALUES = 1000;

/** A result's first column, as constants. */
export function pivotValues({ numRows, parts, fields }: Result<object>): SelectItem[] {
  if (numRows > MAX_PIVOT_VALUES)
    throw new SinterError(
      "LIMIT_EXCEEDED",
      `The column of pivot has more than ${MAX_PIVOT_VALUES} values. List those that you need.`,
    );
  return parts.flatMap(({ length, columns }) =>
    Array.from({ length }, (_, row) => ({ value: literalSyntax(valueAt(columns[0], row), fields[0].type) })),
  );
}
