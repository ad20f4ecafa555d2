// What counts as the same answer. docs/spark-compatibility.md states each allowance made here.
import type { Answer, Columns, Question, Row } from "./cases.js";

const RELATIVE_ERROR = 1e-9;
const ABSOLUTE_ERROR = 1e-11;

/** What Spark says to a valid query that it cannot plan, or whose division it moves before its guard. */
const SPARK_LIMITS = new Set([
  "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY",
  "SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION",
  "UNRESOLVED_COLUMN",
  "ANY",
  "INTERNAL_ERROR",
  "DIVIDE_BY_ZERO",
]);

/** A column, an alias, or a function of columns. */
const PLAIN_NAME = /^(?:\w+|count\(1\)|\w+\((?:DISTINCT )?(?:[a-z_]\w*(?:, [a-z_]\w*)*)?\))$/i;

function sameCell(type: string, inexact: boolean, expected: string | null, actual: string | null): boolean {
  if (expected === actual || expected === null || actual === null) return expected === actual;
  const element = /^array<(float|double)>$/.exec(type)?.[1];
  if (element) {
    const [left, right] = [expected, actual].map((text) => text.slice(1, -1).split(", "));
    return left.length === right.length && left.every((cell, at) => sameCell(element, inexact, cell, right[at]));
  }
  // Values are compared, and not their text, because Java 17 prints some with needless digits.
  const [a, b] = [Number.parseFloat(expected), Number.parseFloat(actual)];
  if (!Number.isFinite(a) || !Number.isFinite(b)) return false;
  if (type === "float") return Object.is(Math.fround(a), Math.fround(b));
  if (type !== "double") return false;
  return inexact ? Math.abs(a - b) <= RELATIVE_ERROR * Math.abs(a) + ABSOLUTE_ERROR : Object.is(a, b);
}

const sameColumns = (expected: Columns, actual: Columns): boolean =>
  expected.length === actual.length &&
  expected.every(([name, type], at) => type === actual[at][1] && (name === actual[at][0] || !PLAIN_NAME.test(name)));

function rowDifference(
  judge: string,
  question: Question,
  columns: Columns,
  expected: readonly Row[],
  actual: readonly Row[],
): string | undefined {
  if (expected.length !== actual.length) return `${judge} has ${expected.length} rows, sinter ${actual.length}`;
  const unmatched = [...actual];
  for (const row of expected) {
    const agreeing = (other: Row): number =>
      columns.filter(([, type], at) => sameCell(type, question.inexact === true, row[at], other[at])).length;
    const scores = (question.ordered ? unmatched.slice(0, 1) : unmatched).map(agreeing);
    const best = Math.max(...scores);
    const [nearest] = unmatched.splice(scores.indexOf(best), 1);
    if (best < columns.length) return `${judge} has ${JSON.stringify(row)}, sinter ${JSON.stringify(nearest)}`;
  }
  return undefined;
}

const summary = (answer: Answer): string =>
  "error" in answer ? `${answer.error} (${answer.message?.split("\n")[0] ?? ""})` : JSON.stringify(answer.columns);

/** How sinter's answer differs from that of `judge`, or undefined if it does not. */
export function difference(question: Question, expected: Answer, actual: Answer, judge = "Spark"): string | undefined {
  if (
    question.mayBeRefused &&
    "error" in actual &&
    /^The pattern .* (a loop|a back reference|a lookaround)/.test(actual.message ?? "")
  )
    return undefined;
  if (question.mayOutdoSpark && "error" in expected && "rows" in actual && SPARK_LIMITS.has(expected.error))
    return undefined;
  if ("error" in expected && "error" in actual) {
    if (expected.error === actual.error || expected.error === "ANY") return undefined;
  } else if ("rows" in expected && "rows" in actual && sameColumns(expected.columns, actual.columns)) {
    return rowDifference(judge, question, expected.columns, expected.rows, actual.rows);
  }
  return `${judge} gives ${summary(expected)}, sinter ${summary(actual)}`;
}
