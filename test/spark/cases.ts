// Tables, questions and answers, as they are kept in test/recorded: one JSON object a line.

/** A cell is NULL or its text, as CAST gives it in ANSI mode. */
export type Row = readonly (string | null)[];
export type Columns = readonly (readonly [name: string, type: string])[];

export interface Table {
  readonly table: string;
  readonly columns: Columns;
  readonly rows: readonly Row[];
}

export interface Question {
  readonly sql: string;
  readonly ansi: boolean;
  /** UTC if it is left out. A table is always loaded in UTC. */
  readonly timeZone?: string;
  /** Whether the query determines the order of its rows. */
  readonly ordered?: boolean;
  /** Whether its doubles come from long sums or from a maths library, so that their last digits may differ. */
  readonly inexact?: boolean;
  /** Whether it has a random regular expression. One that JavaScript would match otherwise is refused. */
  readonly mayBeRefused?: boolean;
  /** Whether Spark may fail on it though it is valid, as it does on most ways to correlate a subquery. */
  readonly mayOutdoSpark?: boolean;
}

export type Answer =
  { readonly columns: Columns; readonly rows: readonly Row[] } | { readonly error: string; readonly message?: string };

export const stringLiteral = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;

/** A query whose result is the table. Both Spark and sinter load it this way. */
export function tableQuery({ columns, rows }: Table): string {
  const tuple = (row: Row): string =>
    `(${row.map((cell) => (cell === null ? "NULL" : stringLiteral(cell))).join(", ")})`;
  const tuples = rows.length === 0 ? tuple(columns.map(() => null)) : rows.map(tuple).join(", ");
  const typed = columns.map(([name, type], at) => `CAST(col${at + 1} AS ${type}) AS \`${name}\``);
  return `SELECT ${typed.join(", ")} FROM VALUES ${tuples} LIMIT ${rows.length}`;
}
