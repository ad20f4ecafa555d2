import type { Column, Encoding } from "../runtime/columns/column.js";
import { type Field, isReference } from "../runtime/types.js";

/** What generated code assumes of a column. A batch that differs gets code of its own. */
export interface ColumnLayout {
  readonly encoding: Encoding;
  readonly hasNulls: boolean;
  /** With `hasNulls`: that the bitmap may be absent all the same, so that one loop serves both kinds of batch. */
  readonly mayLackBitmap?: boolean;
  /** The class of `values`. A loop that meets one class of array is several times as fast as one that meets many. */
  readonly array: string;
  /** Likewise for the values of a dictionary that is not of strings. */
  readonly entries?: string | undefined;
}

/** By position in the batch. Only the columns that a kernel reads are present. */
export type BatchLayout = ReadonlyMap<number, ColumnLayout>;

const classOf = ({ values }: Column): string => (ArrayBuffer.isView(values) ? values[Symbol.toStringTag] : "Array");

export const layoutOf = (column: Column): ColumnLayout => ({
  encoding: column.encoding,
  hasNulls: column.validity !== null,
  array: classOf(column),
  entries: column.dictionary && column.type.kind !== "string" ? classOf(column.dictionary) : undefined,
});

/** A plain column, as `ColumnBuilder` makes it. */
export function usualLayout({ type, nullable }: Omit<Field, "name">): ColumnLayout {
  const isSmall = ["tinyint", "smallint", "int", "date"].includes(type.kind);
  const array = isReference(type)
    ? "Array"
    : type.kind === "boolean"
      ? "Uint8Array"
      : isSmall
        ? "Int32Array"
        : "Float64Array";
  return { encoding: "plain", hasNulls: nullable, array };
}
