import type { ErrorCode } from "./codes/catalogue.js";
import { type ErrorDetails, SinterError } from "./errors.js";

/** Something about the query or its input that may make the answer other than what was meant. */
export interface Warning {
  readonly code: ErrorCode;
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
  readonly code: ErrorCode;
  /** `{rows}` stands for the sum of `rows`, as in "3 rows". */
  readonly reason: string;
  readonly rows?: number;
  /** Whether it only reports what an option asked for. The option `strict` lets it pass. */
  readonly isAsked?: boolean;
}

/** One warning for each reason, with the first place where it was found. If `strict`, the first is thrown. */
export function warningsOf(findings: readonly Finding[], strict: boolean): Warning[] {
  const byReason = new Map<string, Finding>();
  for (const finding of findings) {
    const first = byReason.get(finding.reason);
    byReason.set(finding.reason, { ...(first ?? finding), rows: (first?.rows ?? 0) + (finding.rows ?? 0) });
  }
  return Array.from(byReason.values(), (finding) => {
    const { code, reason, rows, isAsked } = finding;
    const message = rows ? reason.replace("{rows}", `${rows} row${rows > 1 ? "s" : ""}`) : reason;
    const error = new SinterError(code, message, finding);
    if (strict && !isAsked) throw error;
    const { file, line, column, position, fragment } = error;
    const place = `${file ?? "the query"}${line ? `, line ${line}` : ""}${column ? `, column ${column}` : ""}`;
    return { code, message, place, file, line, column, position, fragment };
  });
}
