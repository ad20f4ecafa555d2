export interface Settings {
  /** Multiplies the numbers of rows, and of keys where there are many. */
  readonly scale: number;
  /** The engines to time. Undefined means all. */
  readonly only: readonly string[] | undefined;
  /** The folder of the build to measure. */
  readonly dist: string;
  /** A folder for files, removed after the workload. */
  readonly scratch: string;
}

export interface Figure {
  readonly value: number;
  readonly unit: "ms" | "ns/row" | "MB" | "B";
  /** The first run, before any warming up. */
  readonly first?: number;
  readonly samples?: number;
}

/** By engine, or by an engine and a variant, as in "sinter 1 thread". Text says why there is no figure. */
export type Figures = Record<string, Figure | string>;

/** A figure, or with `over` the ratio of two, and the bound that it should keep. */
export interface Target {
  readonly figure: string;
  readonly over?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

export interface Workload {
  /** "suite/case". */
  readonly name: string;
  readonly title: string;
  readonly targets: readonly Target[];
  /** Runs in a process of its own. Throws on a wrong answer. */
  measure(settings: Settings): Promise<Figures>;
}

export const fasterThan = (figure: string, atLeast: number): Target => ({ figure, over: "sinter", atLeast });

export const NEAR_THE_LOOP: Target = { figure: "sinter", over: "loop", atMost: 1.2 };

export const TOO_SLOW = "too slow";

export const scaled = (count: number, { scale }: Settings): number => Math.max(Math.round(count * scale), 1);
