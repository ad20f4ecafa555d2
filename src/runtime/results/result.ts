import { portableBatch } from "../columns/builder.js";
import { type Batch, rowsIn, valueAt } from "../columns/column.js";
import { type DataType, type Field, isNumeric, typeName, type Value } from "../types.js";
import { formatValue } from "../values/format.js";
import { toJavaScript } from "../values/javascript.js";
import type { Warning } from "../warnings.js";
import { textTable } from "./text-table.js";

export interface ResultField {
  readonly name: string;
  /** As Spark prints it, such as "decimal(14,6)". */
  readonly type: string;
  readonly nullable: boolean;
}

/** The names as keys of an object: a repeated one gets a number, as in `n`, `n_2`. */
export function uniqueNames(fields: readonly Field[]): string[] {
  const names = fields.map(({ name }) => name);
  const taken = new Set(names);
  return names.map((name, at) => {
    let unique = name;
    for (let n = 2; taken.has(unique) && names.indexOf(name) < at; n++) unique = `${name}_${n}`;
    taken.add(unique);
    return unique;
  });
}

/** A result's columns, and how their values are given to the caller. */
export interface ResultShape {
  readonly fields: readonly Field[];
  readonly bigint: boolean;
  readonly decimals?: "string" | "number" | undefined;
}

type Convert = (value: Value, type: DataType) => unknown;

export type AnyRow = Record<string, unknown>;

/** The rows of a query, held as columns. It can be the table of another query. */
export class Result<Row extends object = AnyRow> {
  readonly schema: readonly ResultField[];
  readonly numRows: number;
  readonly warnings: readonly Warning[];
  /** @internal */
  readonly fields: readonly Field[];
  /** @internal */
  readonly parts: readonly Batch[];
  readonly #useBigint: boolean;
  readonly #decimals: ResultShape["decimals"];

  /** @internal */
  constructor({ fields, bigint, decimals }: ResultShape, batches: readonly Batch[], warnings: readonly Warning[] = []) {
    this.warnings = warnings;
    this.schema = fields.map(({ name, type, nullable }) => ({ name, type: typeName(type), nullable }));
    this.numRows = rowsIn(batches);
    this.fields = fields;
    this.parts = batches;
    this.#useBigint = bigint;
    this.#decimals = decimals;
  }

  /** @internal For a bundled module that takes it as its table. */
  get batches(): readonly Batch[] {
    return this.parts.map(portableBatch);
  }

  /**
   * @internal Never called. A module of any release takes an iterable to be a sequence of batches, unless it has this
   * method of Arrow's tables. A result iterates over rows, so it needs the method.
   */
  getChildAt(): void {}

  /** The rows of `toRows`. */
  [Symbol.iterator](): IterableIterator<Row> {
    return this.toRows().values();
  }

  /**
   * The rows for `JSON.stringify`. A BIGINT that would be a bigint, or that no number holds, is a string of its digits.
   */
  toJSON(): AnyRow[] {
    const plain = (cell: unknown): unknown => {
      if (typeof cell !== "bigint") return Array.isArray(cell) ? cell.map(plain) : cell;
      return this.#useBigint || !Number.isSafeInteger(Number(cell)) ? String(cell) : Number(cell);
    };
    return this.#rows((value, type) => plain(this.#toJavaScript(value, type, true)));
  }

  /** An object for each row. Decimals are strings; dates and timestamps are `Date`s. */
  toRows(): Row[] {
    return this.#rows() as Row[];
  }

  #toJavaScript(value: Value, type: DataType, useBigint: boolean): unknown {
    if (value === null || this.#decimals !== "number") return toJavaScript(value, type, useBigint);
    if (type.kind === "array")
      return (value as Value[]).map((element) => this.#toJavaScript(element, type.element, useBigint));
    const cell = toJavaScript(value, type, useBigint);
    return type.kind === "decimal" ? Number(cell) : cell;
  }

  #rows(convert?: Convert): AnyRow[] {
    const entries = this.#columns(convert);
    // Copying a template defines the keys, so that a column named __proto__ is an ordinary property.
    const template = Object.fromEntries<unknown>(entries.map(([name]) => [name, null]));
    return Array.from({ length: this.numRows }, (_, index) => {
      const row = { ...template };
      for (const [name, cells] of entries) row[name] = cells[index];
      return row;
    });
  }

  /** An array for each column, by name, of the values that `toRows` gives. */
  toColumns(): { [Name in keyof Row]: Row[Name][] } {
    return Object.fromEntries(this.#columns()) as { [Name in keyof Row]: Row[Name][] };
  }

  #columns(
    convert: Convert = (value, type) => this.#toJavaScript(value, type, this.#useBigint),
  ): [string, unknown[]][] {
    return uniqueNames(this.fields).map((name, at) => [name, this.#cells(at, this.numRows, convert)]);
  }

  /** Each cell as `CAST(cell AS STRING)` gives it in ANSI mode. */
  toText(): (string | null)[][] {
    return this.#textRows(this.numRows);
  }

  /** Prints the first rows as a table. */
  show(limit = 20): void {
    console.log(this.toString(limit));
  }

  /** What `show` prints. */
  toString(limit = 20): string {
    const shown = Math.max(Math.min(Math.floor(limit), this.numRows), 0) || 0;
    const table = textTable(
      this.fields.map(({ name }) => name),
      this.#textRows(shown),
      this.fields.map(({ type }) => isNumeric(type)),
    );
    return shown < this.numRows ? `${table}\nshowing ${shown} of ${this.numRows} rows` : table;
  }

  #textRows(count: number): (string | null)[][] {
    const toText = (value: Value, type: DataType): string | null => (value === null ? null : formatValue(value, type));
    const columns = this.fields.map((_, at) => this.#cells(at, count, toText));
    return Array.from({ length: count }, (_, row) => columns.map((cells) => cells[row]));
  }

  #cells<Cell>(at: number, count: number, convert: (value: Value, type: DataType) => Cell): Cell[] {
    const { type } = this.fields[at];
    const cells = new Array<Cell>(count);
    let next = 0;
    for (const { length, columns } of this.parts) {
      for (let row = 0; row < length && next < count; row++) cells[next++] = convert(valueAt(columns[at], row), type);
    }
    return cells;
  }
}
