import type { ColumnRef } from "../catalyst/expressions/expression.js";
import { readInt128, textAt, wordsPerRow } from "../runtime/columns/column.js";
import { isWide } from "../runtime/types.js";
import { fromHalves } from "../runtime/values/exact.js";
import {
  any,
  binary,
  type Code,
  choose,
  constant,
  element,
  invoke,
  type Name,
  offset,
  property,
  scaled,
} from "./estree.js";
import type { BatchLayout, ColumnLayout } from "./layout.js";
import type { FunctionWriter } from "./program.js";
import { isSafeInteger, type SqlValue } from "./values.js";

/** A 128-bit decimal of up to this many digits is read as two halves. Its high half is then far below 2^53. */
const MOST_HALVED_DIGITS = 24;

/** Reads the cells of one row, in whatever way the batch holds each column. */
export class RowReader {
  readonly #validities = new Map<number, Code>();

  constructor(
    protected readonly writer: FunctionWriter,
    private readonly layout: BatchLayout,
    protected readonly columns: Name,
    protected readonly row: Name,
  ) {}

  layoutOf({ index }: ColumnRef): ColumnLayout {
    return this.layout.get(index) as ColumnLayout;
  }

  part({ index, name }: ColumnRef, part: "values" | "validity" | "dictionary"): Name {
    return this.writer.hoist(`${part} ${index}`, `${name} ${part}`, () => property(element(this.columns, index), part));
  }

  /**
   * The conditions for the cell not to be NULL. They are the same nodes each time, since a block of code knows by
   * identity which ones it has tested.
   */
  valid(column: ColumnRef): readonly Code[] {
    if (!this.layoutOf(column).hasNulls) return [];
    if (!this.#validities.has(column.index)) {
      const [bits, row] = this.locate(column, "validity");
      const byte = element(bits, binary(row, ">>", constant(3)));
      const bit = binary(byte, "&", binary(constant(1), "<<", binary(this.row, "&", constant(7))));
      const isAbsent = this.layoutOf(column).mayLackBitmap ? [binary(bits, "===", constant(null))] : [];
      this.#validities.set(column.index, any([...isAbsent, binary(bit, "!==", constant(0))]));
    }
    return [this.#validities.get(column.index) as Code];
  }

  /** What `values` holds for the row, or one of its words. */
  cell(column: ColumnRef, word = 0): Code {
    const [values, row] = this.locate(column, "values");
    return element(values, offset(scaled(row, wordsPerRow(this.layoutOf(column))), word));
  }

  /** The array to read a part of the column from, and the row there. */
  protected locate(column: ColumnRef, part: "values" | "validity"): [array: Name, row: Code] {
    return [this.part(column, part), this.batchRow()];
  }

  /** The id that the interner of the key at this position gives the row's text. */
  internedId(column: ColumnRef, key: number, interner: () => Name): Code {
    const idsOf = (): Code => invoke(property(interner(), "idsOf"), [element(this.columns, column.index)]);
    const ids = this.writer.hoist(`ids ${key}`, `${column.name} ids`, idsOf);
    return element(ids, this.layoutOf(column).encoding === "dictionary" ? this.cell(column) : this.batchRow());
  }

  /** The row in the batch's own arrays. */
  protected batchRow(): Code {
    return this.row;
  }

  /** Emits the read of the cell. It needs no test for NULL first, since reading a NULL row is harmless. */
  read(column: ColumnRef): SqlValue {
    const { writer } = this;
    const { program } = writer;
    const { index, name, type } = column;
    const { encoding, array, entries } = this.layoutOf(column);
    const valid = this.valid(column);
    const named = (code: Code, isNarrow = true): SqlValue => ({ code: writer.constant(name, code), valid, isNarrow });
    const held = (cell: Code, inArray: string): SqlValue =>
      named(type.kind === "boolean" ? binary(cell, "!==", constant(0)) : cell, !isWide(type) || inArray !== "Array");

    if (encoding === "plain") return held(this.cell(column), array);
    if (encoding === "bytes") {
      const column = writer.hoist(`column ${index}`, `${name} column`, () => element(this.columns, index));
      return named(program.call(textAt, [column, this.batchRow()]));
    }
    if (encoding === "dictionary") {
      const dictionary = this.part(column, "dictionary");
      if (!entries) return named(program.call(textAt, [dictionary, this.cell(column)]));
      const values = writer.hoist(`entries ${index}`, `${name} entries`, () => property(dictionary, "values"));
      return held(element(values, this.cell(column)), entries);
    }
    const joined = (high: Code, low: Code): Code => binary(scaled(high, 2 ** 32), "+", low);
    const word = (at: number): Code => this.cell(column, at);
    const unsigned = (at: number): Code => binary(word(at), ">>>", constant(0));
    if (!isWide(type)) return named(joined(word(1), unsigned(0)));
    const exact = (): Code => program.call(readInt128, this.locate(column, "values"));
    if (encoding === "int128" && type.kind === "decimal" && type.precision > MOST_HALVED_DIGITS)
      return named(exact(), false);
    const low = writer.constant(`${name} low`, unsigned(0));
    const high = writer.constant(`${name} high`, encoding === "int64" ? word(1) : joined(word(2), unsigned(1)));
    const nearest = writer.constant(name, joined(high, low));
    const whole = encoding === "int64" ? program.call(fromHalves, [low, high]) : exact();
    const code = choose(isSafeInteger(program, nearest), nearest, whole);
    return { code, valid, isNarrow: false, nearest, halves: [high, low] };
  }
}
