import type { DataType, Value } from "../../../runtime/types.js";
import type { ByteBuffer } from "../byte-buffer.js";
import type { TextSpans } from "../text-spans.js";

/** Appends the cell of a row that is not NULL. False if the value is a rare one, which it leaves to `Style.cell`. */
export type CellWriter = (row: number) => boolean;

/** A text format. */
export interface Style {
  /** The whole output if there are no rows. */
  readonly empty: string;
  readonly beforeRows: string;
  readonly betweenRows: string;
  readonly afterRows: string;
  /** One for each column. */
  readonly beforeCells: readonly string[];
  readonly afterCells: string;
  /** Whether dates and times are in double quotes. */
  readonly quotesTimes: boolean;
  /** The definition of a cell. A `CellWriter` gives the same bytes, some ten times as fast. */
  cell(value: Value, type: DataType): string;
  textWriter(text: TextSpans, out: ByteBuffer): CellWriter;
}
