// What crosses a shuffle, as bytes.

import type { Batch } from "../../runtime/columns/column.js";
import { ValueReader, ValueWriter } from "../../runtime/state/values.js";
import type { PackedAggregation, PackedBatch } from "../exchange.js";
import { packBatch, standalone, unpackBatch } from "../exchange.js";
import type { Origin } from "./positions.js";

/** The groups of one bucket from one flush of one input partition. */
export interface Piece {
  readonly packed: PackedAggregation;
  /** Only where a final stage needs it. */
  readonly origin: Origin | undefined;
}

function encode(value: unknown): Uint8Array {
  const writer = new ValueWriter();
  writer.value(value);
  return writer.written();
}

export const encodePiece: (piece: Piece) => Uint8Array = encode;
export const decodePiece = (bytes: Uint8Array): Piece => new ValueReader(bytes).value() as Piece;

export const encodeBatch = (batch: Batch): Uint8Array => encode(packBatch(standalone(batch)));
export const decodeBatch = (bytes: Uint8Array): Batch => unpackBatch(new ValueReader(bytes).value() as PackedBatch);
