// A program on the caller's tables: the methods of a plan, which are also the exports of a standalone module.

import type { Result } from "../results/result.js";
import { MemorySource } from "../sources/memory-source.js";
import { sourceOf } from "../sources/open.js";
import type { Source } from "../sources/source.js";
import { sourcesFor } from "../sources/source.js";
import type { StateIdentity, StateOptions } from "../state/state.js";
import { State } from "../state/state.js";
import type { ScanWatch } from "../tables/request.js";
import type { AsyncTable, Table } from "../tables/table.js";
import { collectResult, collectWithRetries, openOutput } from "./collect.js";
import type { DriveOptions } from "./drivers.js";
import type { Program } from "./program.js";
import { streamResults } from "./stream.js";

type Tables<Input> = Readonly<Record<string, Input>> | undefined;

export const runProgram = (program: Program, tables: Tables<Table>): Result =>
  collectResult(
    program,
    sourcesFor(program.pipelines, tables, (table) => new MemorySource(table)),
  );

export async function runProgramAsync(
  program: Program,
  tables: Tables<AsyncTable>,
  options: DriveOptions = {},
): Promise<Result> {
  const sources = sourcesFor(program.pipelines, tables, fixedSource);
  return collectWithRetries(sources, () => openOutput(program, sources, options));
}

export async function* streamProgram(
  program: Program,
  tables: Tables<AsyncTable>,
  options: DriveOptions = {},
): AsyncGenerator<Result> {
  const sources = sourcesFor(program.pipelines, tables, fixedSource);
  yield* streamResults(sources, () => openOutput(program, sources, options));
}

const fixedSource = (table: AsyncTable): Source => sourceOf(table, "keepsTypes");

export type ModuleRunOptions = Pick<ScanWatch, "signal">;

export const openState = (program: Program, identity: StateIdentity, options: StateOptions = {}): State =>
  new State(program, identity).bind(options.tables);
