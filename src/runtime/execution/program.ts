// A plan that is ready to run: what `compile` builds in memory, and what a standalone module spells out.
import type { AggregateBreaker } from "../breakers/aggregate.js";
import type { Batch } from "../columns/column.js";
import type { Thresholds } from "../groups/thresholds.js";
import type { Kernel, RowFunctions } from "../kernels.js";
import type { ResultShape } from "../results/result.js";
import type { Breaker, Step } from "../steps/step.js";
import type { ScanHints } from "../tables/request.js";
import type { Field } from "../types.js";
import type { Finding } from "../warnings.js";
import type { Run } from "./run.js";

/** Reads a table. */
export interface Scan {
  readonly kind: "scan";
  readonly table: string;
  /** Only the columns that the plan reads. */
  readonly fields: readonly Field[];
  readonly rowReader: Kernel<RowFunctions>;
  /** A function, since only files ask. */
  readonly hints?: (() => ScanHints) | undefined;
}

/** Rows that the query itself supplies. */
export interface Generated {
  readonly kind: "generated";
  batches(run: Run): Iterable<Batch>;
}

/** Rows go from the source through each step into the breaker. The last pipeline has none, and gives the result. */
export interface Pipeline {
  /** Its place in the program, by which later pipelines name its breaker. */
  readonly id: number;
  readonly source: Scan | Generated;
  readonly steps: readonly Step[];
  readonly breaker?: Breaker | undefined;
}

export interface Program extends ResultShape {
  /** Each comes after those that it needs. */
  readonly pipelines: readonly Pipeline[];
  readonly memoryLimit: number;
  readonly thresholds?: Thresholds | undefined;
  /** What the analyzer found suspect in the query's text. */
  readonly findings?: readonly Finding[];
  /** Whether a warning is an error. */
  readonly strict?: boolean;
}

export const scansOf = (pipelines: readonly Pipeline[]): Scan[] =>
  pipelines.flatMap(({ source }) => (source.kind === "scan" ? source : []));

/** A pipeline that aggregates a table row by row, and so can take the table in parts. */
export interface PartialPipeline extends Pipeline {
  readonly source: Scan;
  readonly breaker: AggregateBreaker;
}

export const isPartial = (pipeline: Pipeline): pipeline is PartialPipeline =>
  pipeline.source.kind === "scan" &&
  pipeline.breaker?.kind === "aggregate" &&
  pipeline.steps.every(({ kind }) => kind !== "limit");
