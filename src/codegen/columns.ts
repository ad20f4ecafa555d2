import type { Attribute } from "../catalyst/expressions/expression.js";
import { readInt128, wordsPerRow } from "../runtime/columns/column.js";
import { isWide } from "../runtime/types.js";
import { fromHalves } from "../runtime/values/exact.js";
import { binary, type Code, choose, constant, element, invoke, type Name, offset, property, scaled } from "./estree.js";
import type { BatchLayout, ColumnLayout } from "./layout.js";
import type { FunctionWriter } from "./program.js";
import { isSafeInteger } from "./values.js";

/** Reads the cells of one row, in whatever way the batch holds each column. */
export class RowReader {
  readonly #validities = new Map<number, Code>();

  constructor(
    protected readonly writer: FunctionWriter,
    private readonly layout: BatchLayout,
    protected readonly columns: Name,
    protected readonly row: Name,
  ) {}

  layoutOf({ id }: Attribute): ColumnLayout {
    return this.layout.get(id) as ColumnLayout;
  }

  part({ id, name }: Attribute, part: "values" | "validity" | "dictionary"): Name {
    return this.writer.hoist(`${part} ${id}`, `${name} ${part}`, () => property(element(this.columns, id), part));
  }

  /** The same node each time, so that a guard on it is remembered. */
  valid(attribute: Attribute): readonly Code[] {
    if (!this.layoutOf(attribute).hasNulls) return [];
    if (!this.#validities.has(attribute.id)) {
      const byte = element(this.part(attribute, "validity"), binary(this.row, ">>", constant(3)));
      const bit = binary(byte, "&", binary(constant(1), "<<", binary(this.row, "&", constant(7))));
      this.#validities.set(attribute.id, binary(bit, "!==", constant(0)));
    }
    return [this.#validities.get(attribute.id) as Code];
  }

  /** What `values` holds for the row, or one of its words. */
  cell(attribute: Attribute, word = 0): Code {
    return element(
      this.part(attribute, "values"),
      offset(scaled(this.row, wordsPerRow(this.layoutOf(attribute))), word),
    );
  }

  /** The id that the interner of the key at this position gives the row's entry of a dictionary column. */
  internedId(attribute: Attribute, key: number, interner: () => Name): Code {
    const idsOf = (): Code => invoke(property(interner(), "idsOf"), [this.part(attribute, "dictionary")]);
    return element(this.writer.hoist(`ids ${key}`, `${attribute.name} ids`, idsOf), this.cell(attribute));
  }

  isNarrow(attribute: Attribute): boolean {
    const { encoding, array } = this.layoutOf(attribute);
    return !isWide(attribute.type) || (encoding === "plain" && array !== "Array");
  }

  /** Harmless even in a NULL row. */
  read(attribute: Attribute): Code {
    const { writer } = this;
    const { encoding } = this.layoutOf(attribute);
    if (encoding === "dictionary") return element(this.part(attribute, "dictionary"), this.cell(attribute));
    if (encoding === "plain")
      return attribute.type.kind === "boolean"
        ? binary(this.cell(attribute), "!==", constant(0))
        : this.cell(attribute);
    if (encoding === "int128" && isWide(attribute.type))
      return writer.program.call(readInt128, [this.part(attribute, "values"), this.row]);
    const [low, high] = [this.cell(attribute), this.cell(attribute, 1)];
    const sum = binary(scaled(high, 2 ** 32), "+", binary(low, ">>>", constant(0)));
    if (!isWide(attribute.type)) return sum;
    const rounded = writer.constant(`${attribute.name} rounded`, sum);
    return choose(isSafeInteger(writer.program, rounded), rounded, writer.program.call(fromHalves, [low, high]));
  }
}
