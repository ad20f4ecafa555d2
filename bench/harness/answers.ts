// Compares whole results in any row order. Each cell becomes a double first, so that 10M rows take seconds.

/** A result, as an array of cells for each column. */
export type Cells = readonly ArrayLike<unknown>[];

export type ColumnKind = "integer" | "text" | "decimal" | "double";

export interface Reference {
  readonly kinds: readonly ColumnKind[];
  readonly columns: readonly Float64Array[];
  /** The absolute error allowed in a double, where the query's types round. */
  readonly tolerance?: number;
}

export const NULL_CELL = -1e300;
/** 64-bit integers are compared modulo this prime below 2^53, so that every bit counts. */
export const MODULUS = 9007199254740881n;
const RELATIVE_TOLERANCE = 1e-8;

export function fingerprint(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

export function encodeCell(cell: unknown, kind: ColumnKind): number {
  if (typeof cell === "number") return cell;
  if (cell === null || cell === undefined) return NULL_CELL;
  if (typeof cell === "bigint") return Number(cell % MODULUS);
  if (cell instanceof Date) return cell.getTime();
  const text = String(cell);
  if (kind === "text") return fingerprint(text);
  return kind === "decimal" ? fingerprint(text.includes(".") ? text.replace(/\.?0*$/, "") : text) : Number(text);
}

function encodeColumn(cells: ArrayLike<unknown>, kind: ColumnKind, nanIsNull: boolean): Float64Array {
  const column = new Float64Array(cells.length);
  for (let row = 0; row < column.length; row++) {
    const value = encodeCell(cells[row], kind);
    column[row] = nanIsNull && Number.isNaN(value) ? NULL_CELL : value;
  }
  return column;
}

function hashRows(columns: readonly Float64Array[], kinds: readonly ColumnKind[]): Int32Array {
  const hashes = new Int32Array(columns[0].length);
  for (const column of columns.filter((_, at) => kinds[at] !== "double")) {
    const words = new Int32Array(column.buffer);
    for (let word = 0; word < words.length; word++) {
      const mixed = Math.imul(hashes[word >>> 1] ^ words[word] ^ (words[word] >>> 16), 0x9e3779b1);
      hashes[word >>> 1] = mixed ^ (mixed >>> 15);
    }
  }
  return hashes;
}

/** Throws unless the rows pair off with the reference's. `nanIsNull` is for peers whose undefined slope is NaN. */
export function checkAnswer(engine: string, cells: Cells, reference: Reference, nanIsNull = false): void {
  const { kinds, columns: expected, tolerance = 1e-9 } = reference;
  const rows = expected[0].length;
  // A result that came as row objects has no columns if it has no rows.
  if (rows === 0 && cells.length === 0) return;
  if (cells.length !== kinds.length || cells.some(({ length }) => length !== rows)) {
    const shape = `${cells[0]?.length} rows of ${cells.length} columns`;
    throw new Error(`Wrong answer from ${engine}: ${shape}, where DuckDB has ${rows} of ${kinds.length}.`);
  }
  const actual = cells.map((column, at) => encodeColumn(column, kinds[at], nanIsNull));
  const matches = (row: number, other: number): boolean => {
    for (let at = 0; at < kinds.length; at++) {
      const [value, wanted] = [actual[at][row], expected[at][other]];
      const allowed = kinds[at] === "double" ? tolerance + RELATIVE_TOLERANCE * Math.abs(wanted) : 0;
      if (!(Math.abs(value - wanted) <= allowed)) return false;
    }
    return true;
  };

  // Chains of the reference's rows, numbered from 1. A row leaves its chain once it is paired.
  const mask = 2 ** Math.ceil(Math.log2(rows + 1)) - 1;
  const heads = new Int32Array(mask + 1);
  const next = new Int32Array(rows + 1);
  hashRows(expected, kinds).forEach((hash, row) => {
    next[row + 1] = heads[hash & mask];
    heads[hash & mask] = row + 1;
  });
  hashRows(actual, kinds).forEach((hash, row) => {
    let [previous, link] = [0, heads[hash & mask]];
    while (link !== 0 && !matches(row, link - 1)) [previous, link] = [link, next[link]];
    if (link === 0) {
      const shown = cells.map((column) => String(column[row])).join(", ");
      const nearest = previous === 0 ? "" : ` It has (${expected.map((column) => column[previous - 1]).join(", ")}).`;
      throw new Error(`Wrong answer from ${engine}: DuckDB has no row (${shown}).${nearest}`);
    }
    if (previous === 0) heads[hash & mask] = next[link];
    else next[previous] = next[link];
  });
}

export const cellsOfRows = (rows: readonly object[]): Cells =>
  Object.keys(rows[0] ?? {}).map((name) => rows.map((row) => (row as Record<string, unknown>)[name]));
