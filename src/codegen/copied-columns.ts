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
  property,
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

/** Code that fills one copy, given the columns, the first row, the row after the last, and the key table. */
export type Load = (...parameters: Name[]) => Code;

/**
 * Reads from copies of the columns' rows from `start` on. The copies are constants of the program, which saves a loop
 * more than the copying costs.
 */
export class CopiedRowReader extends RowReader {
  constructor(
    writer: FunctionWriter,
    layout: BatchLayout,
    columns: Name,
    row: Name,
    private readonly start: Name,
    private readonly loads: Load[],
  ) {
    super(writer, layout, columns, row);
  }

  override part(attribute: Attribute, part: "values" | "validity" | "dictionary"): Name {
    const { id, name } = attribute;
    const layout = this.layoutOf(attribute);
    const Type = part === "validity" ? Uint8Array : TYPED_ARRAYS.find((other) => other.name === layout.array);
    if (part === "dictionary" || !Type) return super.part(attribute, part);
    const width = wordsPerRow(layout);
    const length = part === "values" ? width * FUSED_ROWS : FUSED_ROWS / 8;
    return this.#copy(`${part} ${id}`, `${name} ${part}`, Type, length, (copy, columns, start, end) => {
      const bytes = [start, offset(end, 7)].map((row) => binary(row, ">>", constant(3)));
      const range = part === "values" ? [scaled(start, width), scaled(end, width)] : bytes;
      return this.writer.program.call(loadRange, [copy, property(element(columns, id), part), ...range]);
    });
  }

  override cell(attribute: Attribute, word = 0): Code {
    if (this.layoutOf(attribute).array !== "Array") return super.cell(attribute, word);
    return element(this.part(attribute, "values"), binary(this.start, "+", this.row));
  }

  override internedId({ id, name }: Attribute, key: number): Code {
    const codes = this.#copy(
      `codes ${key}`,
      `${name} codes`,
      Int32Array,
      FUSED_ROWS,
      (copy, columns, start, end, keys) =>
        invoke(property(element(property(keys, "interners"), key), "load"), [copy, element(columns, id), start, end]),
    );
    return offset(element(codes, this.row), 1);
  }

  #copy(key: string, hint: string, Type: { readonly name: string }, length: number, load: Load): Name {
    const { program } = this.writer;
    const copy: Name = program.once(key, hint, () => {
      this.loads.push((...parameters) => load(copy, ...parameters));
      return construct(program.value(Type, Type.name), constant(length));
    });
    return copy;
  }
}
