// The functions of regular expressions. A pattern may differ from row to row, so each looks its translation up.
import { quoted, SinterError } from "../../errors.js";
import { remember } from "../../values/cache.js";
import { checkLength, checkPiecesSoFar } from "../length-limit.js";
import { widthAt } from "../strings.js";
import { type JavaPattern, translate } from "./translate.js";

const PATTERNS = /* @__PURE__ */ new Map<string, JavaPattern>();

export const javaPattern = (pattern: string): JavaPattern => remember(PATTERNS, pattern, translate);

function find(expression: RegExp, text: string, from = 0): RegExpExecArray | null {
  expression.lastIndex = from;
  try {
    return expression.exec(text);
  } catch (cause) {
    throw new SinterError("LIMIT_EXCEEDED", "A text is too long for its regular expression.", { cause });
  }
}

/** Calls `visit` for each match, until that returns true. */
function eachMatch(
  { expression }: JavaPattern,
  text: string,
  visit: (match: RegExpExecArray, end: number) => unknown,
): void {
  for (let match = find(expression, text), count = 1; match; count++) {
    checkPiecesSoFar(count);
    const end = match.index + match[0].length;
    if (visit(match, end) === true) return;
    match = find(expression, text, match[0] === "" ? end + widthAt(text, end) : end);
  }
}

/** As in Spark, a wrong index is an error only where there is a match. */
function groupOf({ groupCount, placeOf }: JavaPattern, match: RegExpExecArray, group: number): string {
  if (group >= 0 && group <= groupCount) return match[placeOf(group)] ?? "";
  const reason = `The pattern has no group ${group}. Its groups go from 0, for the whole match, to ${groupCount}.`;
  throw new SinterError("INVALID_PARAMETER_VALUE", reason);
}

export const matchesPattern = (text: string, pattern: string): boolean =>
  find(javaPattern(pattern).expression, text) !== null;

/** Null if there is no match. */
export function firstMatch(text: string, pattern: string, group: number): string | null {
  const java = javaPattern(pattern);
  const match = find(java.expression, text);
  return match && groupOf(java, match, group);
}

export const extractFirst = (text: string, pattern: string, group: number): string =>
  firstMatch(text, pattern, group) ?? "";

export const matchedText = (text: string, pattern: string): string | null => firstMatch(text, pattern, 0) || null;

export function extractAll(text: string, pattern: string, group: number): string[] {
  const java = javaPattern(pattern);
  const found: string[] = [];
  eachMatch(java, text, (match) => found.push(groupOf(java, match, group)));
  return found;
}

export const countMatches = (text: string, pattern: string): number => extractAll(text, pattern, 0).length;

/** A replacement for one match. After `$`, digits count towards a group's number for as long as that group exists. */
function expand(java: JavaPattern, match: RegExpExecArray, replacement: string): string {
  return replacement.replace(/\\(.)|\$(\d+)|\${(\w+)}|[$\\]/gs, (_, plain?: string, digits = "", name = "") => {
    if (plain) return plain;
    let length = 1;
    while (length < digits.length && Number(digits.slice(0, length + 1)) <= java.groupCount) length++;
    const group = digits ? Number(digits.slice(0, length)) : (java.groupNames.get(name) ?? Infinity);
    if (group <= java.groupCount) return groupOf(java, match, group) + digits.slice(length);
    const reason = `${quoted(replacement)} names no group of the pattern. Put a backslash before a plain $ or backslash.`;
    throw new SinterError("INVALID_REGEXP_REPLACE", reason);
  });
}

/** `position` counts UTF-16 units from 1, as in Spark. */
export function replaceMatches(whole: string, pattern: string, replacement: string, position: number): string {
  const java = javaPattern(pattern);
  if (position > 1 && position > whole.length) return whole;
  const text = whole.slice(position - 1);
  const isPlain = !/[$\\]/.test(replacement);
  let result = whole.slice(0, position - 1);
  let from = 0;
  eachMatch(java, text, (match, end) => {
    const piece = isPlain ? replacement : expand(java, match, replacement);
    checkLength(result.length + piece.length + text.length - from);
    result += text.slice(from, match.index) + piece;
    from = end;
  });
  return result + text.slice(from);
}

/**
 * A positive `limit` is the most parts. An empty match at the start gives no empty first part, and the empty pattern
 * gives no empty last part.
 */
export function splitText(text: string, pattern: string, limit: number): string[] {
  const parts: string[] = [];
  let from = 0;
  eachMatch(javaPattern(pattern), text, ({ index }, end) => {
    if (parts.length + 1 === limit || (pattern === "" && end === text.length)) return true;
    if (end > 0) parts.push(text.slice(from, index));
    from = end;
    return false;
  });
  parts.push(text.slice(from));
  return parts;
}
