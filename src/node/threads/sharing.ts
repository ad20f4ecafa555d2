// Batches and groups as messages. A message shares an array that is in shared memory. To transfer one would detach it,
// after which V8 checks every typed array at each use.
import type { AggregationSpec, PartialAggregation } from "../../runtime/aggregates/aggregation.js";
import { type Batch, type Column, makeColumn } from "../../runtime/columns/column.js";
import { compactText } from "../../runtime/columns/gather.js";
import { type Text, textColumn, textEntries } from "../../runtime/text/text-column.js";
import { usedPages } from "../portable-groups.js";

export function inSharedMemory<Values extends Column["values"]>(values: Values): Values {
  if (!ArrayBuffer.isView(values)) return values;
  const copy = Reflect.construct(values.constructor, [new SharedArrayBuffer(values.byteLength)]);
  copy.set(values);
  return copy;
}

function sharedColumn(given: Column): Column {
  const column = given.text ? compactText(given) : given;
  const { values, dictionary, text } = column;
  return {
    ...column,
    values: inSharedMemory(values),
    dictionary: dictionary && sharedColumn(dictionary),
    text: text && ({ bytes: inSharedMemory(text.bytes) } as Text),
  };
}

export const sharedBatch = ({ length, columns }: Batch): Batch => ({ length, columns: columns.map(sharedColumn) });

export const sharedPartial = ({ main, distincts }: AggregationSpec, partial: PartialAggregation): PartialAggregation =>
  partial.map(({ keys, buffers: { numbers, objects, wide, pages } }, at) => {
    const used = numbers.subarray(0, keys.length * (distincts[at - 1] ?? main).stage.layout.width);
    const own = usedPages(pages);
    return {
      keys: sharedBatch(keys),
      buffers: { numbers: inSharedMemory(used), objects, wide, pages: { ...own, values: inSharedMemory(own.values) } },
    };
  });

const restoredEntries = new WeakMap<Column, Column>();

/** Cloned columns are made again, so that they have the hidden class that generated code was optimised for. */
function restoredColumn({ type, values, validity, encoding, dictionary, text }: Column): Column {
  if (text) return textColumn(values as Int32Array, validity, text);
  if (dictionary && !restoredEntries.has(dictionary)) {
    const entries = dictionary.text
      ? textEntries(dictionary.values as Int32Array, dictionary.text)
      : restoredColumn(dictionary);
    restoredEntries.set(dictionary, entries);
  }
  return makeColumn(type, values, validity, encoding, dictionary && restoredEntries.get(dictionary));
}

export const restored = ({ length, columns }: Batch): Batch => ({ length, columns: columns.map(restoredColumn) });
