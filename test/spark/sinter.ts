import { LOGICAL_RULES, PHYSICAL_RULES } from "../../src/catalyst/optimizer/rules.js";
import { SinterError, type SqlOptions, sql } from "../../src/index.js";
import { compileWith } from "../support/plans.js";
import { type Answer, type Question, type Table, tableQuery } from "./cases.js";

export const ENGINES = ["compiled", "interpreted"] as const;

export type Tables = Record<string, ReturnType<typeof sql>>;

type Engine = (typeof ENGINES)[number];

/** The optimizer's settings that must change no answer. */
export const REDUCED_OPTIMIZERS = [
  { optimize: false },
  ...[...LOGICAL_RULES, ...PHYSICAL_RULES].map(({ name }) => ({ leftOutRule: name })),
];

export const loadTable = (table: Table): Tables => ({ [table.table]: sql(tableQuery(table), { bigint: true }) });

/** Throws whatever is not a SinterError, since no query may cause that. */
export function askSinter(question: Question, tables: Tables, engine: Engine, optimizer?: object): Answer {
  const options: SqlOptions = { tables, engine, ansi: question.ansi, timeZone: question.timeZone, bigint: true };
  try {
    const result = optimizer ? compileWith(question.sql, options, optimizer).run(tables) : sql(question.sql, options);
    return { columns: result.schema.map(({ name, type }) => [name, type]), rows: result.toText() };
  } catch (error) {
    if (!(error instanceof SinterError)) throw error;
    return { error: error.code.split(".")[0], message: error.reason };
  }
}
