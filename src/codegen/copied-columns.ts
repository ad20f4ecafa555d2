import type { Attribute } from "../catalyst/expressions/expression.js";
import { loadRange } from "../runtime/aggregates/workbench.js";
import { wordsPerRow } from "../runtime/columns/column.js";
import { FUSED_ROWS } from "../runtime/kernels.js";
import { RowReader } from "./columns.js";
import {
  binary,
  type Code,
  constant,
  construct,
  element,
  invoke,
  type Name,
  offset,
  perform,
  property,
  type Statement,
  scaled,
} from "./estree.js";
import type { BatchLayout } from "./layout.js";
import type { FunctionWriter } from "./program.js";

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

/**
 * Reads from copies of the columns' rows from `start`, a multiple of 8, to `end`. The copies are constants of the
 * program, which saves a loop more than the copying costs. Rows count from `start`.
 */
export class CopiedRowReader extends RowReader {
  /** What must run before the loop. */
  readonly loads: Statement[] = [];

  constructor(
    writer: FunctionWriter,
    layout: BatchLayout,
    columns: Name,
    row: Name,
    private readonly start: Name,
    private readonly end: Name,
  ) {
    super(writer, layout, columns, row);
  }

  override part(attribute: Attribute, part: "values" | "validity" | "dictionary"): Name {
    const layout = this.layoutOf(attribute);
    const Type = part === "validity" ? Uint8Array : TYPED_ARRAYS.find(({ name }) => name === layout.array);
    if (part === "dictionary" || !Type) return super.part(attribute, part);
    const width = wordsPerRow(layout);
    const bytes = (row: Code): Code => binary(row, ">>", constant(3));
    const range =
      part === "values"
        ? [scaled(this.start, width), scaled(this.end, width)]
        : [bytes(this.start), bytes(offset(this.end, 7))];
    return this.copy(
      `${part} ${attribute.id}`,
      `${attribute.name} ${part}`,
      Type,
      part === "values" ? width * FUSED_ROWS : FUSED_ROWS / 8,
      (copy) =>
        this.writer.program.call(loadRange, [copy, property(element(this.columns, attribute.id), part), ...range]),
    );
  }

  override cell(attribute: Attribute, word = 0): Code {
    if (this.layoutOf(attribute).array !== "Array") return super.cell(attribute, word);
    return element(this.part(attribute, "values"), binary(this.start, "+", this.row));
  }

  override internedId(attribute: Attribute, interner: Name): Code {
    const codes = this.copy(`codes ${interner.name}`, `${attribute.name} codes`, Int32Array, FUSED_ROWS, (copy) =>
      invoke(property(interner, "load"), [copy, element(this.columns, attribute.id), this.start, this.end]),
    );
    return offset(element(codes, this.row), 1);
  }

  private copy(
    key: string,
    hint: string,
    Type: { readonly name: string },
    length: number,
    load: (copy: Name) => Code,
  ): Name {
    const { program } = this.writer;
    let isNew = false;
    const copy = program.once(key, hint, () => {
      isNew = true;
      return construct(program.value(Type, Type.name), constant(length));
    });
    if (isNew) this.loads.push(perform(load(copy)));
    return copy;
  }
}
