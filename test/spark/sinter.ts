import { SinterError, sql } from "../../src/index.js";
import { type Answer, type Question, type Table, tableQuery } from "./cases.js";

export const ENGINES = ["compiled", "interpreted"] as const;

export type Tables = Record<string, ReturnType<typeof sql>>;

export const loadTable = (table: Table): Tables => ({ [table.table]: sql(tableQuery(table), { bigint: true }) });

/** Throws whatever is not a SinterError, since no query may cause that. */
export function askSinter(question: Question, tables: Tables, engine: (typeof ENGINES)[number]): Answer {
  try {
    const result = sql(question.sql, {
      tables,
      engine,
      ansi: question.ansi,
      timeZone: question.timeZone,
      bigint: true,
    });
    return { columns: result.schema.map(({ name, type }) => [name, type]), rows: result.toText() };
  } catch (error) {
    if (!(error instanceof SinterError)) throw error;
    return { error: error.code.split(".")[0], message: error.reason };
  }
}
