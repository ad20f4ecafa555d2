/** What holds for every workload of a run. */
export interface SharedSettings {
  /** Multiplies the numbers of rows, and of keys where there are many. */
  readonly scale: number;
  /** The engines to time. Undefined means all. */
  readonly only: readonly string[] | undefined;
  /** The folder of the build to measure. */
  readonly dist: string;
}

export interface Settings extends SharedSettings {
  /** A folder for files, removed after the workload. */
  readonly scratch: string;
}

export interface Figure {
  readonly value: number;
  readonly unit: "ms" | "ns/row" | "MB" | "B";
  /** The first run, before any warming up. */
  readonly first?: number;
  readonly samples?: number;
  /** The value in each process, if there were several. */
  readonly runs?: readonly number[];
}

/** By engine, or by an engine and a variant, as in "sinter 1 thread". Text says why there is no figure. */
export type Figures = Record<string, Figure | string>;

export interface Bound {
  readonly atLeast?: number;
  readonly atMost?: number;
  /** What holds instead on a Node older than this major version. */
  readonly beforeNode?: { readonly version: number; readonly atLeast?: number };
}

/** A figure, or with `over` the ratio of two, and the bound that it should keep. */
export interface Target extends Bound {
  readonly figure: string;
  readonly over?: string;
}

/** Workloads whose ratios to DuckDB are summed up as a geometric mean and a worst one. */
export interface Suite {
  readonly name: string;
  readonly title: string;
  /** The number of its workloads. */
  readonly size: number;
  readonly mean?: Bound;
  readonly worst?: Bound;
  /** Says what the suite needs and this machine lacks, if anything. */
  whyLeftOut?(): string | undefined;
}

export interface Workload {
  /** "suite/case". */
  readonly name: string;
  readonly title: string;
  readonly targets: readonly Target[];
  readonly suite?: Suite;
  /** Writes cached files beforehand, so that a timed process has not done so. */
  prepare?(settings: SharedSettings): Promise<unknown>;
  /** Runs in a process of its own. Throws on a wrong answer. */
  measure(settings: Settings): Promise<Figures>;
}

export const fasterThan = (figure: string, atLeast: number): Target => ({ figure, over: "sinter", atLeast });

export const NEAR_THE_LOOP: Target = { figure: "sinter", over: "loop", atMost: 1.2 };

export const scaled = (count: number, { scale }: SharedSettings): number => Math.max(Math.round(count * scale), 1);
