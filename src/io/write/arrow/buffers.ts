// A column as Arrow's buffers. All are copies, and a NULL row holds zeros, so that no stale memory reaches a file.
import * as flechette from "@uwdata/flechette";
import { buildColumn } from "../../../runtime/columns/builder.js";
import { type Column, isValid, rowCount } from "../../../runtime/columns/column.js";
import type { DataType, Value } from "../../../runtime/types.js";
import { ByteBuffer } from "../byte-buffer.js";
import { appendText, exactWords, packBits } from "../stored-values.js";
import { textSpans } from "../text-spans.js";
import { arrowType } from "./types.js";

type Numbers = Int8Array | Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array;

interface Buffers {
  readonly values?: Numbers;
  readonly offsets?: Int32Array;
  readonly children?: flechette.Batch<unknown>[];
}

function numbersOf(column: Column, { kind }: DataType): Numbers {
  const values = column.values as ArrayLike<number>;
  switch (kind) {
    case "boolean":
      return new Uint8Array(values);
    case "tinyint":
      return new Int8Array(values);
    case "smallint":
      return new Int16Array(values);
    case "int":
    case "date":
      return new Int32Array(values);
    case "float":
      return new Float32Array(values);
    case "double":
      return new Float64Array(values);
    default:
      return exactWords(column, kind === "decimal" ? 4 : 2);
  }
}

function numberBuffers(column: Column, type: DataType, length: number): Buffers {
  const { validity } = column;
  const values = numbersOf(column, type);
  const width = values.length / length;
  for (let row = 0; validity && row < length; row++)
    if (!isValid(validity, row)) for (let at = width * row; at < width * (row + 1); at++) values[at] = 0;
  return { values: type.kind === "boolean" ? packBits(values as Uint8Array) : values };
}

function textBuffers(column: Column, length: number): Buffers {
  const { validity } = column;
  const text = textSpans(column);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++)
    offsets[row + 1] = offsets[row] + (isValid(validity, row) ? text.spans[2 * row + 1] - text.spans[2 * row] : 0);
  const out = new ByteBuffer();
  out.reserve(offsets[length]);
  for (let row = 0; row < length; row++) if (isValid(validity, row)) appendText(text, row, out);
  return { offsets, values: out.contents() };
}

function listBuffers({ values, validity }: Column, element: DataType, length: number): Buffers {
  const offsets = new Int32Array(length + 1);
  const elements: Value[] = [];
  for (let row = 0; row < length; row++) {
    if (isValid(validity, row)) for (const value of values[row] as Value[]) elements.push(value);
    offsets[row + 1] = elements.length;
  }
  const child = buildColumn(element, elements.length, (at) => elements[at]);
  return { offsets, children: [arrowBuffers(child, element)] };
}

function valueBuffers(column: Column, type: DataType, length: number): Buffers {
  if (type.kind === "void") return {};
  if (type.kind === "string") return textBuffers(column, length);
  return type.kind === "array" ? listBuffers(column, type.element, length) : numberBuffers(column, type, length);
}

/** Good only for `tableToIPC`, which takes the buffers as they are. The column has no dictionary. */
export function arrowBuffers(column: Column, type: DataType): flechette.Batch<unknown> {
  const length = rowCount(column);
  const flags = new Uint8Array(column.validity ? length : 0);
  let nullCount = 0;
  for (let row = 0; row < flags.length; row++) {
    if (isValid(column.validity, row)) flags[row] = 1;
    else nullCount++;
  }
  return new flechette.Batch({
    length,
    type: arrowType(type),
    nullCount: type.kind === "void" ? length : nullCount,
    validity: nullCount === 0 ? new Uint8Array(0) : packBits(flags),
    ...valueBuffers(column, type, length),
  });
}
