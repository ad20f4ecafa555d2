// Groups on their way to another thread or process.
import {
  type BufferLayout,
  Buffers,
  type BufferValues,
  copyRow,
  PAGE_VALUES,
  type Pages,
} from "../runtime/aggregates/buffers.js";
import { type Column, rowCount, withRows } from "../runtime/columns/column.js";
import { gather, gatherColumn } from "../runtime/columns/gather.js";
import type { PartialGroups } from "../runtime/groups/groups.js";

/** A dictionary of text as the bytes of its rows. */
const withoutDictionary = (column: Column): Column =>
  column.dictionary && rowCount(column.dictionary) > 0
    ? withRows(column.dictionary, gatherColumn(column.dictionary, column.values as Int32Array).values, column.validity)
    : column;

/** A copy of some groups that holds nothing of the others. */
export function selectGroups({ keys, buffers }: PartialGroups, layout: BufferLayout, rows: Int32Array): PartialGroups {
  const own: BufferValues = new Buffers(layout, rows.length);
  for (let at = 0; at < rows.length; at++) copyRow(layout, buffers, rows[at], own, at);
  for (const { paged, offset } of layout.slots) {
    for (let at = 0; paged && at < rows.length; at++)
      paged.write(own, at * layout.width + offset, paged.read(buffers, rows[at] * layout.width + offset));
  }
  const { length, columns } = gather(keys, rows);
  return { keys: { length, columns: columns.map(withoutDictionary) }, buffers: own };
}

/** Views of the part that is in use. */
export const usedPages = ({ count, values, links }: Pages): Pages => ({
  count,
  values: values.subarray(0, PAGE_VALUES * (count + 1)),
  links: links.subarray(0, 2 * (count + 1)),
  gathered: new Float64Array(0),
});
