import { buildColumn } from "../columns/builder.js";
import type { Batch, Column } from "../columns/column.js";
import { dictionaryColumn, makeColumn, pick, valueAt, withRows } from "../columns/column.js";
import { gather, gatherColumn } from "../columns/gather.js";
import { sequence } from "../columns/typed-arrays.js";
import type { Run } from "../execution/run.js";
import type { Usage } from "../memory/budget.js";
import { batchBytes, offHeap } from "../memory/sizes.js";
import type { SortKey } from "../sort/order.js";
import { sortWords } from "../sort/order.js";
import { sortedRows } from "../sort/radix.js";
import { textEntries } from "../text/text-column.js";
import type { DataType, Value } from "../types.js";
import { isIntegral } from "../types.js";
import type { Buckets } from "./buckets.js";
import { bucketsOf } from "./buckets.js";
import type { JoinKey } from "./key-codes.js";
import { KeyIndex } from "./key-index.js";

export interface BuildSpec {
  /** The tables that its rows come from, for an error's message. */
  readonly name: string;
  readonly types: readonly DataType[];
  /** A probe reads only so many of the first columns. */
  readonly width: number;
  readonly keys: readonly JoinKey[];
  /** For ASOF: the order within a bucket, the nearest first. */
  readonly order?: SortKey | undefined;
}

/** A longer column of 32-bit values leaves the nearer caches. */
const CACHED_ROWS = 1 << 16;

/** Small integers and codes as bytes, since a probe reads them at random. */
function narrowed(column: Column): Column {
  const { type, encoding, values, validity } = column;
  const isSmall = encoding === "dictionary" || (encoding === "plain" && isIntegral(type));
  if (!isSmall || !(values instanceof Int32Array) || values.length <= CACHED_ROWS) return column;
  let bits = 0;
  for (let row = 0; row < values.length; row++) bits |= values[row];
  return bits >>> 8 === 0 ? withRows(column, new Uint8Array(values), validity) : column;
}

/** Text becomes the entries of a dictionary, so that a probe gives codes, and later work is done once for each entry. */
function placedColumn(column: Column, rows: Int32Array): Column {
  const placed = gatherColumn(narrowed(column), rows);
  if (placed.type.kind !== "string" || placed.dictionary) return placed;
  const { values, validity, text } = placed;
  const present = (): Value[] => Array.from(rows, (_, place) => valueAt(placed, place) ?? "");
  const entries = text
    ? textEntries(values as Int32Array, text)
    : makeColumn(placed.type, validity ? present() : values);
  return dictionaryColumn(sequence(rows.length), validity, entries);
}

/** The finished build side of a join. Each of its parts is made when a probe first asks for it. */
export class JoinTable {
  readonly index: KeyIndex;
  /** As they came, or for ASOF in order. */
  readonly rows: Batch;
  #buckets: Buckets | undefined;
  #columns: readonly Column[] | undefined;
  readonly #ownIndexes = new Map<number, KeyIndex>();

  /** `account` is told of the memory that each part takes. */
  constructor(
    readonly spec: BuildSpec,
    rows: Batch,
    private readonly run: Run,
    private readonly account: (usage: Usage) => void,
  ) {
    const { order } = spec;
    this.rows = order
      ? gather(rows, sortedRows(sortWords(rows.columns[order.column], rows.length, order), rows.length))
      : rows;
    this.index = this.#indexOn(spec.keys);
  }

  get buckets(): Buckets {
    if (this.#buckets) return this.#buckets;
    const found = this.index.find(this.#keyColumns(this.spec.keys));
    this.#buckets = bucketsOf(found, this.index, this.rows.length);
    this.account(offHeap(Object.values(this.#buckets).reduce((sum, part) => sum + (part?.byteLength ?? 0), 0)));
    return this.#buckets;
  }

  /** The columns that a probe reads, by place. */
  get columns(): readonly Column[] {
    if (this.#columns) return this.#columns;
    const { types, width } = this.spec;
    const own = this.rows.length > 0 ? this.rows.columns : types.map((type) => buildColumn(type, 1, () => null));
    this.#columns = own.slice(0, width).map((column) => placedColumn(column, this.buckets.rows));
    this.account(offHeap(batchBytes({ length: 0, columns: this.#columns })));
    return this.#columns;
  }

  /** An index of one of the keys alone. */
  indexOf(key: number): KeyIndex {
    if (this.spec.keys.length === 1) return this.index;
    if (!this.#ownIndexes.has(key)) this.#ownIndexes.set(key, this.#indexOn([this.spec.keys[key]]));
    return this.#ownIndexes.get(key) as KeyIndex;
  }

  #keyColumns(keys: readonly JoinKey[]): Batch {
    return pick(
      this.rows,
      keys.map(({ column }) => column),
    );
  }

  #indexOn(keys: readonly JoinKey[]): KeyIndex {
    const index = new KeyIndex(keys, this.#keyColumns(keys), this.run);
    this.account(index.usage());
    return index;
  }
}
