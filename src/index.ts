export { compileModule, type StandaloneModule } from "./api/module.js";
export type { Aggregate, QueryOptions } from "./api/options.js";
export type { Plan } from "./api/plan.js";
export type { RunOptions } from "./api/run-async.js";
export { type AsyncSqlOptions, compile, type SqlOptions, sql, sqlAsync } from "./api/sql.js";
export { SinterError } from "./runtime/errors.js";
export type { Result, ResultField } from "./runtime/results/result.js";
export type { State } from "./runtime/state/state.js";
export type { AsyncTable, Table } from "./runtime/tables/table.js";
