// What crosses a shuffle. The same bundle writes and reads it within one job, so unlike a saved state it names neither
// its plan nor its slots, and numbers stay in their typed arrays.

import type { AggregationSpec, PartialAggregation } from "../../runtime/aggregates/aggregation.js";
import type { BufferLayout, BufferValues, Pages } from "../../runtime/aggregates/buffers.js";
import { buildColumn } from "../../runtime/columns/builder.js";
import { type Batch, type Column, makeColumn, valueAt } from "../../runtime/columns/column.js";
import type { PartialGroups } from "../../runtime/groups/groups.js";
import { ValueReader, ValueWriter } from "../../runtime/state/values.js";
import type { DataType, Value } from "../../runtime/types.js";
import { selectGroups, usedPages } from "../portable-groups.js";
import type { Origin } from "./positions.js";

type PackedBatch = [length: number, ...columns: [Column["values"], Column["validity"]][]];
type PackedGroups = [
  keys: PackedBatch,
  numbers: Float64Array,
  objects: Value[],
  wide: [number, BufferValues["wide"][number]][],
  pages: Pages,
];

/** The groups of one bucket from one flush of one input partition. */
export interface Piece {
  readonly partial: PartialAggregation;
  /** Only where a final stage needs it. */
  readonly origin: Origin | undefined;
}

function encode(value: unknown): Uint8Array {
  const writer = new ValueWriter();
  writer.value(value);
  return writer.written();
}

function packBatch({ length, columns }: Batch): PackedBatch {
  const plain = columns.map((column) =>
    column.encoding === "plain" ? column : buildColumn(column.type, length, (row) => valueAt(column, row)),
  );
  return [length, ...plain.map(({ values, validity }): PackedBatch[1] => [values, validity])];
}

const unpackBatch = ([length, ...columns]: PackedBatch, types: readonly DataType[]): Batch => ({
  length,
  columns: columns.map(([values, validity], at) => makeColumn(types[at], values, validity)),
});

function packGroups(groups: PartialGroups, layout: BufferLayout, rows: Int32Array): PackedGroups {
  const { keys, buffers } = selectGroups(groups, layout, rows);
  const wide = Object.entries(buffers.wide).map(([at, part]): PackedGroups[3][number] => [Number(at), part]);
  return [packBatch(keys), buffers.numbers, buffers.objects, wide, usedPages(buffers.pages)];
}

function unpackGroups(
  [keys, numbers, objects, entries, pages]: PackedGroups,
  keyTypes: readonly DataType[],
): PartialGroups {
  const wide: BufferValues["wide"] = [];
  for (const [at, value] of entries) wide[at] = value;
  return { keys: unpackBatch(keys, keyTypes), buffers: { numbers, objects, wide, pages } };
}

/** `rows` chooses the groups of each part of the aggregation. */
export function encodePiece(
  spec: AggregationSpec,
  { partial, origin }: Piece,
  rows: readonly Int32Array[],
): Uint8Array {
  const parts = [spec.main, ...spec.distincts].map(({ stage }, at) => packGroups(partial[at], stage.layout, rows[at]));
  return encode([parts, origin && [origin.partition, origin.firstRank, origin.rows]]);
}

export function decodePiece(spec: AggregationSpec, bytes: Uint8Array): Piece {
  const [parts, origin] = new ValueReader(bytes).value() as [PackedGroups[], [number, number, Int32Array] | undefined];
  return {
    partial: [spec.main, ...spec.distincts].map(({ keys }, at) =>
      unpackGroups(
        parts[at],
        keys.columns.map(({ type }) => type),
      ),
    ),
    origin: origin && { partition: origin[0], firstRank: origin[1], rows: origin[2] },
  };
}

export const encodeBatch = (batch: Batch): Uint8Array =>
  encode([packBatch(batch), batch.columns.map(({ type }) => type)]);

export const decodeBatch = (bytes: Uint8Array): Batch =>
  unpackBatch(...(new ValueReader(bytes).value() as [PackedBatch, DataType[]]));
