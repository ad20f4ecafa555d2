/** A column in a neutral form, from which each engine builds its own. */
export interface Column {
  /** A dictionary's values are its codes. */
  readonly type: "double" | "int" | "bigint" | "timestamp" | "dictionary";
  readonly values: Float64Array | Int32Array | BigInt64Array;
  /** Arrow's bitmap, padded to whole 64-bit words. */
  readonly validity?: Uint8Array;
  readonly dictionary?: readonly string[];
}

export type Dataset = Readonly<Record<string, Column>>;

/** A query's tables, by name. */
export type Datasets = Readonly<Record<string, Dataset>>;

/** The files of a query's tables, by name. */
export type Paths = Readonly<Record<string, string>>;

export const mapValues = <From, To>(
  record: Readonly<Record<string, From>>,
  convert: (value: From) => To,
): Record<string, To> => Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));

export const rowCount = (data: Dataset): number => Object.values(data)[0].values.length;

export const hasValue = ({ validity }: Column, row: number): boolean =>
  !validity || (validity[row >>> 3] & (1 << (row & 7))) !== 0;

export function withNulls(column: Column, isNull: (row: number) => boolean): Column {
  const { length } = column.values;
  const validity = new Uint8Array(Math.ceil(length / 64) * 8);
  for (let row = 0; row < length; row++) if (!isNull(row)) validity[row >>> 3] |= 1 << (row & 7);
  return { ...column, validity };
}

export function integers(rows: number, valueAt: (row: number) => number): Column {
  const values = new Int32Array(rows);
  for (let row = 0; row < rows; row++) values[row] = valueAt(row);
  return { type: "int", values };
}

export function doubles(rows: number, valueAt: (row: number) => number): Column {
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) values[row] = valueAt(row);
  return { type: "double", values };
}

export const labels = (count: number, digits: number): string[] =>
  Array.from({ length: count }, (_, at) => `id${String(at + 1).padStart(digits, "0")}`);

export const coded = (codes: Column, dictionary: readonly string[]): Column => ({
  ...codes,
  type: "dictionary",
  dictionary,
});

/** The column as JavaScript values, with null for NULL. */
export function plainValues(column: Column): unknown[] {
  const { values, dictionary } = column;
  return Array.from({ length: values.length }, (_, row) =>
    hasValue(column, row) ? (dictionary?.[Number(values[row])] ?? values[row]) : null,
  );
}

/** Views the rows from `start`, which must be a multiple of 8, up to `end`. */
export const sliceRows = (data: Dataset, start: number, end: number): Dataset =>
  mapValues(data, (column) => ({
    ...column,
    values: column.values.subarray(start, end),
    validity: column.validity?.subarray(start / 8, Math.ceil(end / 8)),
  }));
