import { buildColumn } from "../columns/builder.js";
import { type Batch, type Column, dictionaryColumn, rowCount, sliceBits, valueAt } from "../columns/column.js";
import { copyCells, type OpenChunk, readChunk, unpadded } from "./arrow-chunks.js";
import { type ArrowType, type Chunk, dataType, type Vector } from "./arrow-types.js";

/** A table of apache-arrow or @uwdata/flechette. */
export interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: unknown }[] };
  getChildAt(index: number): unknown;
}

export const isArrowTable = (input: unknown): input is ArrowTable =>
  typeof (input as ArrowTable | null)?.getChildAt === "function";

/** flechette's dictionaries never change, so each is decoded once. */
const fixedDictionaries = /* @__PURE__ */ new WeakMap<Vector, Column>();

function readEntries(dictionary: Vector, type: ArrowType): Column {
  const parts = Array.from(readVector(dictionary, type, true), ({ columns }) => columns[0]);
  if (parts.length === 1) return parts[0];
  const entries = parts.flatMap((part) => Array.from({ length: rowCount(part) }, (_, row) => valueAt(part, row)));
  return buildColumn(dataType(type), entries.length, (row) => entries[row]);
}

function lookUp(open: OpenChunk, entries: Column): Column {
  const values = unpadded(open.chunk);
  const codes = values.BYTES_PER_ELEMENT < 8 ? values : Int32Array.from(values, Number);
  if (open.type.kind === "string" && !entries.validity) return dictionaryColumn(codes, open.validity, entries);
  return copyCells(open, (row) => (codes[row] >>> 0 < rowCount(entries) ? valueAt(entries, codes[row]) : null));
}

export function validityOf({ length, offset = 0, nullCount, validity, nullBitmap }: Chunk): Uint8Array | null {
  const bitmap = validity ?? nullBitmap;
  return nullCount > 0 && bitmap?.length ? sliceBits(bitmap, offset, offset + length) : null;
}

export function* readVector(vector: Vector, arrowType: ArrowType, isDictionary = false): Generator<Batch> {
  const type = dataType(arrowType);
  // A vector of apache-arrow can be written to between two reads.
  const dictionaries = "set" in vector ? new WeakMap<Vector, Column>() : fixedDictionaries;
  let first = 0;
  for (const chunk of vector.data) {
    const { length, dictionary } = chunk;
    if (length === 0) continue;
    const validity = validityOf(chunk);
    const open = { chunk, arrowType, type, validity, isDictionary, cell: (row: number) => vector.at(first + row) };
    if (dictionary && !dictionaries.has(dictionary))
      dictionaries.set(dictionary, readEntries(dictionary, arrowType.dictionary as ArrowType));
    const entries = dictionary && dictionaries.get(dictionary);
    const column =
      type.kind === "void" ? copyCells(open, () => null) : entries ? lookUp(open, entries) : readChunk(open);
    yield { length, columns: [column] };
    first += length;
  }
}
