// Groups on their way to another thread or process: divided into buckets, packed as plain data, and merged.
// Sender and receiver run the same plan, so unlike a saved state this names no slot, and numbers stay in their arrays.
import type { AggregationSpec, PartialAggregation } from "../runtime/aggregates/aggregation.js";
import type { BufferLayout, BufferValues } from "../runtime/aggregates/buffers.js";
import { Buffers, copyRow, PAGE_VALUES } from "../runtime/aggregates/buffers.js";
import type { Batch, Column } from "../runtime/columns/column.js";
import { isValid, makeColumn, rowCount } from "../runtime/columns/column.js";
import { trimmedText } from "../runtime/columns/copy.js";
import { gather, withoutDictionary } from "../runtime/columns/gather.js";
import { sequence } from "../runtime/columns/typed-arrays.js";
import { mixWord } from "../runtime/groups/hashed-loops.js";
import { mapKey } from "../runtime/keys/forms.js";
import { textColumn, textEntries } from "../runtime/text/text-column.js";

/** Puts a typed array where the receiver can reach it. */
export type Place = <Values extends Column["values"]>(values: Values) => Values;

const asItIs: Place = (values) => values;

interface PackedColumn extends Pick<Column, "type" | "encoding" | "values" | "validity"> {
  readonly bytes: Uint8Array | undefined;
  readonly dictionary: PackedColumn | null;
}

export interface PackedBatch {
  readonly length: number;
  readonly columns: readonly PackedColumn[];
}

interface PackedGroups extends Pick<BufferValues, "numbers" | "objects" | "pages"> {
  readonly keys: PackedBatch;
  /** `BufferValues.wide` without its holes. */
  readonly wide: readonly [index: number, value: BufferValues["wide"][number]][];
}

/** The main stage's groups, then those of each DISTINCT set. */
export type PackedAggregation = readonly PackedGroups[];

/** Batches that share a dictionary still do after the journey, and so share the work that is done for its entries. */
const packedEntries = new WeakMap<Column, PackedColumn>();
const unpackedEntries = new WeakMap<PackedColumn, Column>();

function packColumn(given: Column, place: Place): PackedColumn {
  const { type, encoding, values, validity, text, dictionary } = given.text ? trimmedText(given) : given;
  if (dictionary && !packedEntries.has(dictionary)) packedEntries.set(dictionary, packColumn(dictionary, place));
  const entries = dictionary && (packedEntries.get(dictionary) as PackedColumn);
  return {
    type,
    encoding,
    values: place(values),
    validity,
    bytes: text ? place(text.bytes) : undefined,
    dictionary: entries,
  };
}

function unpackColumn(
  { type, encoding, values, validity, bytes, dictionary }: PackedColumn,
  isEntries = false,
): Column {
  if (bytes)
    return isEntries
      ? textEntries(values as Int32Array, { bytes })
      : textColumn(values as Int32Array, validity, { bytes });
  if (dictionary && !unpackedEntries.has(dictionary)) unpackedEntries.set(dictionary, unpackColumn(dictionary, true));
  return makeColumn(type, values, validity, encoding, dictionary && unpackedEntries.get(dictionary));
}

export const packBatch = ({ length, columns }: Batch, place = asItIs): PackedBatch => ({
  length,
  columns: columns.map((column) => packColumn(column, place)),
});

export const unpackBatch = ({ length, columns }: PackedBatch): Batch => ({
  length,
  columns: columns.map((column) => unpackColumn(column)),
});

const layoutsOf = ({ main, distincts }: AggregationSpec): BufferLayout[] =>
  [main, ...distincts].map(({ stage }) => stage.layout);

export function pack(spec: AggregationSpec, partial: PartialAggregation, place = asItIs): PackedAggregation {
  const layouts = layoutsOf(spec);
  return partial.map(({ keys, buffers: { numbers, objects, wide, pages } }, at) => ({
    keys: packBatch(keys, place),
    numbers: place(numbers.subarray(0, keys.length * layouts[at].width)),
    objects,
    wide: Object.entries(wide).map(([index, value]) => [Number(index), value]),
    pages: {
      count: pages.count,
      values: place(pages.values.subarray(0, PAGE_VALUES * (pages.count + 1))),
      links: place(pages.links.subarray(0, 2 * (pages.count + 1))),
      gathered: new Float64Array(0),
    },
  }));
}

export const unpack = (packed: PackedAggregation): PartialAggregation =>
  packed.map(({ keys, numbers, objects, wide: entries, pages }) => {
    const wide: BufferValues["wide"] = [];
    for (const [index, value] of entries) wide[index] = value;
    return { keys: unpackBatch(keys), buffers: { numbers, objects, wide, pages } };
  });

function hashRange(hash: number, source: ArrayLike<number>, start: number, end: number): number {
  let mixed = hash;
  for (let at = start; at < end; at++) mixed = mixWord(mixed, source[at]);
  return mixed;
}

/** A hash of each row of a key table's column. Every key table holds a key of one type in the same way. */
function hasherOf(column: Column): (row: number) => number {
  const { values, dictionary, text } = column;
  if (dictionary) {
    const hashes = sequence(rowCount(dictionary)).map(hasherOf(dictionary));
    return (row) => hashes[values[row] as number];
  }
  if (!ArrayBuffer.isView(values)) {
    const encoder = new TextEncoder();
    return (row) => encoder.encode(String(mapKey(values[row]))).reduce(mixWord, 0);
  }
  const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  if (text) return (row) => hashRange(0, text.bytes, words[2 * row], words[2 * row + 1]);
  const width = words.length / rowCount(column);
  return (row) => hashRange(0, words, width * row, width * (row + 1));
}

/**
 * For each part of the aggregation, the bucket of each group. It depends only on the group's key. The keys of a DISTINCT
 * set begin with those of its group, and so fall in the same bucket.
 */
export const bucketsOf = ({ main }: AggregationSpec, partial: PartialAggregation, count: number): Int32Array[] =>
  partial.map(({ keys: { length, columns } }) => {
    const hashes = new Int32Array(length);
    for (const column of columns.slice(0, main.keyTypes.length)) {
      const hashAt = hasherOf(column);
      for (let row = 0; row < length; row++)
        hashes[row] = mixWord(hashes[row], isValid(column.validity, row) ? hashAt(row) : 0);
    }
    return hashes.map((hash) => (hash >>> 8) % count);
  });

/** The batch with nothing of the rows that it lacks, which a dictionary would hold. */
export const standalone = ({ length, columns }: Batch): Batch => ({ length, columns: columns.map(withoutDictionary) });

/** A copy of some groups of each part, which holds nothing of the others. */
export function selectGroups(
  spec: AggregationSpec,
  partial: PartialAggregation,
  rows: readonly Int32Array[],
): PartialAggregation {
  return layoutsOf(spec).map((layout, part) => {
    const { keys, buffers } = partial[part];
    const chosen = rows[part];
    const own: BufferValues = new Buffers(layout, chosen.length);
    for (let at = 0; at < chosen.length; at++) copyRow(layout, buffers, chosen[at], own, at);
    for (const { paged, offset } of layout.slots) {
      for (let at = 0; paged && at < chosen.length; at++)
        paged.write(own, at * layout.width + offset, paged.read(buffers, chosen[at] * layout.width + offset));
    }
    return { keys: standalone(gather(keys, chosen)), buffers: own };
  });
}
