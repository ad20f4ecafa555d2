// What the page and its worker say to each other.

import type { ResultField, Warning } from "../src/index.js";

export type DatasetName = "sales" | "requests";

/** `id` changes whenever the rows do, so that the worker knows when to load them again. */
export type Source = { readonly id: string } & (
  | { readonly dataset: DatasetName }
  /** `options` is the JSON text of `ReadOptions`, or empty. */
  | { readonly file: File; readonly options: string }
);

export interface Job {
  readonly source: Source;
  readonly query: string;
  readonly aggregates: string;
}

export interface Request extends Job {
  readonly id: number;
}

export interface TableSummary {
  readonly name: string;
  readonly rowCount: number;
  readonly columns: readonly ResultField[];
  readonly loadMilliseconds: number;
}

export interface Preview {
  readonly columns: readonly ResultField[];
  readonly columnCount: number;
  readonly rows: readonly (readonly (string | null)[])[];
  readonly rowCount: number;
}

export type Point = readonly [x: number, y: number];

export interface Interval {
  readonly x: number;
  readonly lower: number;
  readonly upper: number;
}

export interface FittedGroup {
  readonly label: string;
  readonly points: readonly Point[];
  /** The two ends of the fitted line, or none if the slope is NULL. */
  readonly line: readonly Point[];
  /** The 95% confidence band along the line, or none for fewer than three points. */
  readonly band: readonly Interval[];
}

export interface Regression {
  readonly x: string;
  readonly y: string;
  readonly groups: readonly FittedGroup[];
  readonly groupCount: number;
  /** The pairs in `groups`, of which their points are a sample. */
  readonly pairCount: number;
}

export interface Timing {
  /** The fastest run of each engine, in milliseconds. `compiled` is undefined where the host forbids compiling. */
  readonly compiled: number | undefined;
  readonly interpreted: number;
  readonly runs: number;
}

export type EditorName = "query" | "aggregates";

export interface Problem {
  readonly code: string;
  readonly reason: string;
  /** Where it is, in words. */
  readonly location?: string | undefined;
  readonly place?: { readonly editor: EditorName; readonly from: number; readonly to: number } | undefined;
}

/** In the order of sending. A `problem` may take the place of any, and ends the job as `timing` does. */
export type Answer =
  | { readonly kind: "accepted" }
  | { readonly kind: "table"; readonly table: TableSummary }
  | { readonly kind: "plan"; readonly explanation: string; readonly code: string }
  | { readonly kind: "result"; readonly preview: Preview; readonly warnings: readonly Warning[]; readonly code: string }
  | { readonly kind: "regression"; readonly regression: Regression | undefined }
  | { readonly kind: "timing"; readonly timing: Timing }
  | { readonly kind: "problem"; readonly problem: Problem };

export interface Reply {
  readonly id: number;
  readonly answer: Answer;
}
