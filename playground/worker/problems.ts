import { SinterError } from "../../src/index.js";
import type { EditorName, Job, Problem } from "../messages.js";

const EDITOR_TITLES: Readonly<Record<EditorName, string>> = { query: "the query", aggregates: "the aggregate" };

/** An error does not say which text its position is in: it is the first of `suspects` that has the fragment there. */
export function problemOf(error: unknown, job: Job, suspects: readonly EditorName[]): Problem {
  if (!(error instanceof SinterError)) return { code: "INTERNAL_ERROR", reason: String(error) };
  const { code, reason, position, fragment = "", file, line, column } = error;
  if (file !== undefined) return { code, reason, location: `In ${file}${line ? `, line ${line}` : ""}` };
  const editor = suspects.find((name) => position !== undefined && job[name].startsWith(fragment, position));
  if (editor === undefined || position === undefined) return { code, reason };
  const location = `In ${EDITOR_TITLES[editor]}, line ${line}, column ${column}`;
  return { code, reason, location, place: { editor, from: position, to: position + fragment.length } };
}
