import type { ColumnRef } from "../catalyst/expressions/expression.js";
import { wordsPerRow } from "../runtime/columns/column.js";
import { COPY_BYTES, ROWS_IN_A_COPY } from "../runtime/groups/copies.js";
import { RowReader } from "./columns.js";
import { binary, type Code, constant, element, invoke, type Name, offset, property, scaled } from "./estree.js";
import type { BatchLayout } from "./layout.js";
import type { FunctionWriter, ProgramBuilder } from "./program.js";
import { copiesOf } from "./scratch.js";

/** The classes of array that a column's numbers can be in. */
export const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];

/** Code that fills one copy, given the columns, the first row, the row after the last, and the interners. */
type Load = (...parameters: Name[]) => Code;

/** Lays out the copies of one kernel's columns in the scratch memory. */
export class CopyLayout {
  readonly loads: Load[] = [];
  readonly #copies = new Map<string, Name>();
  #usedBytes = 0;

  constructor(private readonly program: ProgramBuilder) {}

  /**
   * The array for one copy, or undefined if the scratch memory has no room. `width` is its elements for each row.
   * `source` gives the arguments of the `method` that fills it.
   */
  copy(
    key: string,
    hint: string,
    Type: (typeof TYPED_ARRAYS)[number],
    width: number,
    source: (...parameters: Name[]) => Code[],
    method: "copy" | "copyIds" = "copy",
  ): Name | undefined {
    const { program } = this;
    const [start, length] = [this.#usedBytes, width * ROWS_IN_A_COPY];
    const end = start + length * Type.BYTES_PER_ELEMENT;
    if (this.#copies.has(key) || end > COPY_BYTES) return this.#copies.get(key);
    const scratch = copiesOf(program);
    const view = (): Code =>
      invoke(property(scratch, "view"), [program.value(Type, Type.name), constant(start), constant(length)]);
    const copy = program.once(key, hint, view);
    this.loads.push((...parameters) => invoke(property(scratch, method), [copy, ...source(...parameters)]));
    this.#copies.set(key, copy);
    this.#usedBytes = end;
    return copy;
  }
}

/**
 * Reads from copies of the columns' rows from `start` on. The copies are constants of the program, so V8 builds their
 * addresses into the loop. That saves more than the copying costs. Columns for which the scratch memory has no room are
 * read in place.
 */
export class CopiedRowReader extends RowReader {
  constructor(
    writer: FunctionWriter,
    layout: BatchLayout,
    columns: Name,
    row: Name,
    private readonly start: Name,
    private readonly copies: CopyLayout,
  ) {
    super(writer, layout, columns, row);
  }

  protected override locate(column: ColumnRef, part: "values" | "validity"): [array: Name, row: Code] {
    const { index, name } = column;
    const layout = this.layoutOf(column);
    const Type = part === "validity" ? Uint8Array : TYPED_ARRAYS.find((other) => other.name === layout.array);
    const width = part === "values" ? wordsPerRow(layout) : 1 / 8;
    const source = (columns: Name, start: Name, end: Name): Code[] => {
      const bytes = [start, offset(end, 7)].map((row) => binary(row, ">>", constant(3)));
      return [
        property(element(columns, index), part),
        ...(part === "values" ? [scaled(start, width), scaled(end, width)] : bytes),
      ];
    };
    // A bitmap that may be absent is read in place.
    const canCopy = Type && !(part === "validity" && layout.mayLackBitmap);
    const copy = canCopy && this.copies.copy(`${part} ${index}`, `${name} ${part}`, Type, width, source);
    return copy ? [copy, this.row] : super.locate(column, part);
  }

  protected override batchRow(): Code {
    return binary(this.start, "+", this.row);
  }

  override internedId(column: ColumnRef, key: number, interner: () => Name): Code {
    const source = (columns: Name, start: Name, end: Name, interners: Name): Code[] => [
      element(columns, column.index),
      element(interners, key),
      start,
      end,
    ];
    const ids = this.copies.copy(`ids ${key}`, `${column.name} ids`, Int32Array, 1, source, "copyIds");
    // `copyIds` writes each id less 1.
    return ids ? offset(element(ids, this.row), 1) : super.internedId(column, key, interner);
  }
}
