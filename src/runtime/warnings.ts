import type { ErrorDetails } from "./errors.js";

/** Something about the query or its input that may make the answer other than what was meant. */
export interface Warning {
  readonly code: string;
  readonly message: string;
  /** In words, such as "sales.csv, line 5". The properties below give the same as a `SinterError`'s do. */
  readonly place: string;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly position: number | undefined;
  readonly fragment: string | undefined;
}

/** A warning as it is found, before those with the same reason are made one. */
export interface Finding extends ErrorDetails {
  readonly code: string;
  /** `{rows}` stands for the sum of `rows`, as in "3 rows". */
  readonly reason: string;
  readonly rows?: number;
  /** Whether it only reports what an option asked for. The option `strict` lets it pass. */
  readonly isAsked?: boolean;
}
