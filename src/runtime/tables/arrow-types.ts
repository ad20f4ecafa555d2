// The shape that the tables of flechette and apache-arrow share. Neither library is imported.
import type { NumberArray } from "../columns/column.js";
import { type DataType, decimalType, type SimpleKind } from "../types.js";

export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly dictionary?: ArrowType;
  readonly children?: readonly { readonly name: string; readonly type: ArrowType }[] | null;
  /** Of a list of fixed size: flechette's name, and apache-arrow's. */
  readonly stride?: number;
  readonly listSize?: number;
}

export interface Chunk {
  readonly length: number;
  readonly nullCount: number;
  /** apache-arrow's slices move their bitmaps by this many bits. */
  readonly offset?: number;
  readonly validity?: Uint8Array | null;
  readonly nullBitmap?: Uint8Array | null;
  readonly values: NumberArray | BigInt64Array;
  readonly offsets?: Int32Array | BigInt64Array;
  readonly valueOffsets?: Int32Array | BigInt64Array;
  readonly dictionary?: Vector;
  readonly children?: readonly Chunk[];
  /** Only flechette's. */
  at?(index: number): unknown;
}

export interface Vector {
  readonly data: readonly Chunk[];
  at(index: number): unknown;
  /** Only apache-arrow's. */
  getChildAt?(index: number): Vector;
}

// Arrow's type ids.
const DICTIONARY = -1;
export const INTEGER = 2;
export const FLOATING = 3;
export const DECIMAL = 7;
export const STRING_VIEW = 24;
const SIMPLE_KINDS: Readonly<Record<number, SimpleKind | "timestamp">> = {
  1: "void",
  5: "string",
  6: "boolean",
  8: "date",
  10: "timestamp",
  20: "string",
  24: "string",
};

export function dataType(type: ArrowType): DataType {
  const { typeId, bitWidth = 128, precision = 0, scale = 0 } = type;
  if (typeId === DICTIONARY) return dataType(type.dictionary as ArrowType);
  if (typeId === INTEGER) {
    // An unsigned integer takes the next wider type, and a decimal beyond bigint.
    const kind = (["tinyint", "smallint", "int", "bigint"] as const)[
      Math.log2(bitWidth) - ((type.signed ?? type.isSigned) ? 3 : 2)
    ];
    return kind ? { kind } : decimalType(20, 0);
  }
  if (typeId === FLOATING) return { kind: precision === 2 ? "double" : "float" };
  if (typeId === DECIMAL && bitWidth <= 128 && precision <= 38 && scale >= 0 && scale <= precision)
    return decimalType(precision, scale);
  return SIMPLE_KINDS[typeId]
    ? ({ kind: SIMPLE_KINDS[typeId] } as DataType)
    : { kind: "unsupported", name: `Arrow type ${typeId}` };
}
