import type { AggregationSpec } from "./aggregates/aggregation.js";
import type { Codec, StateCodec } from "./codec.js";
import type { Batch } from "./columns/column.js";
import { quoted, SinterError } from "./errors.js";
import type { Thresholds } from "./groups/thresholds.js";
import type { Kernel, RowFunctions } from "./kernels.js";
import { Result } from "./results/result.js";
import type { Generated } from "./steps/sources.js";
import { beginRun, connect, type Execution, retainingSink, type Sink, type Step } from "./steps/step.js";
import { indexOfName } from "./tables/cells.js";
import { batchesOf } from "./tables/table.js";
import type { Field } from "./types.js";
import type { Finding, Warning } from "./warnings.js";

export interface TableSource {
  readonly name: string;
  /** Only the columns that the plan reads. */
  readonly fields: readonly Field[];
  readonly rowReader: Kernel<RowFunctions>;
  /** In place of `batchesOf`, if some of the fields are nested, are arrays or need a zone. */
  readonly read?: typeof batchesOf | undefined;
}

/** What ties serialised states to a plan. */
export interface StateIdentity {
  /** Equal for plans whose states may be merged. */
  readonly fingerprint: string;
  /** JSON from which the command can compile the plan again. Not compared. */
  readonly origin: string;
}

/** A plan that is ready to run: what `compile` builds in memory, and what a standalone module spells out. */
export interface Program {
  readonly source: TableSource | Generated;
  /** Steps that keep nothing between batches, then the first aggregation, if the plan can be split there. */
  readonly partial: { readonly steps: readonly Step[]; readonly aggregation: AggregationSpec } | undefined;
  /** The remaining steps. */
  readonly steps: readonly Step[];
  readonly fields: readonly Field[];
  readonly codec: Codec;
  readonly bigint: boolean;
  readonly memoryLimit: number;
  readonly thresholds?: Thresholds | undefined;
  /** Makes warnings of a run's findings and the plan's own. Absent in a standalone module. */
  readonly report?: (findings: readonly Finding[]) => readonly Warning[];
}

export interface StateProgram extends Program {
  readonly codec: StateCodec;
}

function findTable(tables: Readonly<Record<string, unknown>> | undefined, name: string): unknown {
  const names = Object.keys(tables ?? {});
  const at = indexOfName(names, name);
  if (tables && at >= 0) return tables[names[at]];
  throw new SinterError("TABLE_OR_VIEW_NOT_FOUND", `The table ${quoted(name)} is not among the tables.`);
}

/** A sink for the input of `steps`, and the function that finishes it and gives the result. */
export function openSink(
  program: Program,
  steps: readonly Step[],
  execution: Execution,
): { sink: Sink; close(): Result } {
  let batches: readonly Batch[] = [];
  const last = retainingSink(execution, (all) => {
    batches = all.map((batch) => execution.settle?.(batch) ?? batch);
  });
  const sink = connect(steps, last, execution);
  return {
    sink,
    close() {
      sink.finish();
      return new Result(program, batches, program.report?.(execution.findings));
    },
  };
}

/** Sends batches through `steps`, and ends the run. */
export function pushAll(
  program: Program,
  steps: readonly Step[],
  batches: Iterable<Batch>,
  execution: Execution,
): Result {
  const { sink, close } = openSink(program, steps, execution);
  try {
    for (const batch of batches) {
      sink.push(batch);
      if (execution.isSatisfied) break;
    }
    return close();
  } finally {
    execution.scratch.reclaim();
  }
}

/** Sends the first aggregation's result through the remaining steps. */
export const finishGroups = (program: Program, groups: readonly Batch[], findings: Finding[]): Result =>
  pushAll(program, program.steps, groups, { ...beginRun(program), findings });

export const sourceBatches = ({ source, codec }: Program, table: unknown): Iterable<Batch> =>
  typeof source === "function" ? source() : (source.read ?? batchesOf)(table, source.fields, codec, source.rowReader);

export const sourceTable = ({ source }: Program, tables: Readonly<Record<string, unknown>> | undefined): unknown =>
  typeof source === "function" ? undefined : findTable(tables, source.name);
