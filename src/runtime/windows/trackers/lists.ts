// Aggregates over moving frames that list their values. A frame costs as much as its result is long.
import { joinRows } from "../../aggregates/imperative/lists.js";
import { type Batch, valueAt } from "../../columns/column.js";
import type { Ordering } from "../../sort/order.js";
import type { Value } from "../../types.js";
import type { Tracker } from "../tracking.js";

export function trackList({ columns: [values] }: Batch): Tracker {
  const list: Value[] = [];
  return {
    move(row, change) {
      if (change > 0) list.push(valueAt(values, row));
    },
    result: (count) => list.slice(list.length - count),
  };
}

export function trackJoined({ columns }: Batch, delimiter: string, orderings: readonly Ordering[]): Tracker {
  const rows: Value[][] = [];
  let first = 0;
  return {
    move(row, change) {
      // Such a row adds nothing to the result, so it must add nothing to the cost.
      if (delimiter === "" && valueAt(columns[0], row) === "") return;
      if (change > 0) rows.push(columns.map((column) => valueAt(column, row)));
      else first++;
    },
    result: (count) => (count > 0 ? joinRows(rows.slice(first), delimiter, orderings) : null),
  };
}
