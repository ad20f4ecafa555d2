import { SinterError } from "../runtime/errors.js";
import type { Finding, Warning } from "../runtime/warnings.js";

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
