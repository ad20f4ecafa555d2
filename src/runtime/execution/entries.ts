// A program on the caller's tables: the methods of a plan, which are also the exports of a standalone module.

import { quoted, SinterError } from "../errors.js";
import type { Result } from "../results/result.js";
import { MemorySource } from "../sources/memory-source.js";
import { sourceOf } from "../sources/open.js";
import type { Source } from "../sources/source.js";
import { Sources, withRetries } from "../sources/source.js";
import type { StateIdentity } from "../state/state.js";
import { State } from "../state/state.js";
import type { ScanWatch } from "../tables/request.js";
import type { AsyncTable, Table } from "../tables/table.js";
import { entryNamed } from "../tables/table.js";
import { collectAsync, collectResult, openOutput } from "./collect.js";
import type { DriveOptions } from "./drivers.js";
import type { Program } from "./program.js";
import { scansOf } from "./program.js";
import { streamResults } from "./stream.js";

type Tables<Input> = Readonly<Record<string, Input>> | undefined;

export const runProgram = (program: Program, tables: Tables<Table>): Result =>
  collectResult(
    program,
    sourcesFor(program, tables, (table) => new MemorySource(table)),
  );

export async function runProgramAsync(
  program: Program,
  tables: Tables<AsyncTable>,
  options: DriveOptions = {},
): Promise<Result> {
  const sources = sourcesFor(program, tables, fixedSource);
  return withRetries(sources, () => collectAsync(openOutput(program, sources, options)));
}

export async function* streamProgram(
  program: Program,
  tables: Tables<AsyncTable>,
  options: DriveOptions = {},
): AsyncGenerator<Result> {
  const sources = sourcesFor(program, tables, fixedSource);
  yield* streamResults(sources, () => openOutput(program, sources, options));
}

const fixedSource = (table: AsyncTable): Source => sourceOf(table, "keepsTypes");

function sourcesFor<Input, Made extends Source>(
  { pipelines }: Program,
  tables: Tables<Input>,
  make: (table: Input) => Made,
): Sources<Made> {
  const sources = new Sources<Made>();
  for (const { table: name } of scansOf(pipelines)) {
    const table = entryNamed(tables, name);
    if (table === undefined)
      throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `The table ${quoted(name)} is not among the tables.`);
    if (!sources.has(name)) sources.set(name, make(table));
  }
  return sources;
}

export type ModuleRunOptions = Pick<ScanWatch, "signal">;

export const openState = (program: Program, identity: StateIdentity): State => new State(program, identity);
