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
  readonly hints?: ((run: Run) => ScanHints) | undefined;
}

/** Rows that the query itself supplies. */
export interface Generated {
  readonly kind: "generated";
  batches(run: Run): Iterable<Batch>;
}

/** The rows of other pipelines, as in a union. */
export interface Nested {
  readonly kind: "nested";
  readonly pipelines: readonly Pipeline[];
  /** Which of them to run, in order. Each has ended when the next is asked for. */
  schedule(run: Run, pipelines: readonly Pipeline[]): Iterable<Pipeline>;
}

/** Rows go from the source through each step into the breaker. The last pipeline has none, and gives the result. */
export interface Pipeline {
  /** By this, later pipelines name its breaker. */
  readonly id: number;
  readonly source: Scan | Generated | Nested;
  readonly steps: readonly Step[];
  readonly breaker?: Breaker | undefined;
  /** The pipelines whose breakers it is the last to read. */
  readonly frees?: readonly number[] | undefined;
}

export interface Program extends ResultShape {
  /** Each comes after those that it needs. */
  readonly pipelines: readonly Pipeline[];
  /** The table that a state is updated with, if there are several. */
  readonly fedTable?: string | undefined;
  readonly memoryLimit: number;
  readonly thresholds?: Thresholds | undefined;
  /** What the analyzer found suspect in the query's text. */
  readonly findings?: readonly Finding[];
  /** Whether a warning is an error. */
  readonly strict?: boolean;
}

/** With those that are nested in them. */
export const allPipelines = (pipelines: readonly Pipeline[]): Pipeline[] =>
  pipelines.flatMap((own) => (own.source.kind === "nested" ? [...allPipelines(own.source.pipelines), own] : own));

/** Each pipeline mapped, after those that are nested in it. */
export const rewired = (pipelines: readonly Pipeline[], map: (pipeline: Pipeline) => Pipeline): Pipeline[] =>
  pipelines.map(({ source, ...rest }) =>
    map({
      ...rest,
      source: source.kind === "nested" ? { ...source, pipelines: rewired(source.pipelines, map) } : source,
    }),
  );

export const scansOf = (pipelines: readonly Pipeline[]): Scan[] =>
  allPipelines(pipelines).flatMap(({ source }) => (source.kind === "scan" ? source : []));

/** A pipeline that aggregates a table row by row, and so can take the table in parts. */
export interface PartialPipeline extends Pipeline {
  readonly source: Scan;
  readonly breaker: AggregateBreaker;
}

export const isPartial = (pipeline: Pipeline): pipeline is PartialPipeline =>
  pipeline.source.kind === "scan" &&
  pipeline.breaker?.kind === "aggregate" &&
  !pipeline.steps.some(({ spansBatches }) => spansBatches);
