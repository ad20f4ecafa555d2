import { quoted, SinterError } from "../errors.js";

/** Text as it stands, or a run of one letter. */
export type PatternPart = string | { readonly letter: PatternLetter; readonly count: number };

/** The longest run of each letter that Spark takes. */
const LONGEST_RUN = { y: 6, M: 4, d: 2, H: 2, m: 2, s: 2, S: 9, E: 4 };

export type PatternLetter = keyof typeof LONGEST_RUN;

/** The rest of what has a meaning in Java's patterns. */
const OTHER_SYMBOLS = "GuQqLDFaKkhVzOXxZYWwecABnNpgv[]{}#";

// biome-ignore format: a month a line would hide the rest of the file
export const MONTH_NAMES = [
  "January", "February", "March", "April", "May", "June",
  "July", "August", "September", "October", "November", "December",
];

export const unsupportedPattern = (pattern: string, reason: string): SinterError =>
  new SinterError("UNSUPPORTED_FEATURE", `The pattern ${quoted(pattern)} is not supported: ${reason}.`);

const invalidPattern = (pattern: string, reason: string, code = "INVALID_DATETIME_PATTERN"): SinterError =>
  new SinterError(code, `The pattern ${quoted(pattern)} is not valid: ${reason}.`);

function letterRun(pattern: string, symbol: string, count: number): PatternPart {
  if (OTHER_SYMBOLS.includes(symbol)) {
    throw unsupportedPattern(pattern, `it has ${symbol}. Use y, M, d, H, m, s, S, E and quoted text`);
  }
  if (!(symbol in LONGEST_RUN)) throw invalidPattern(pattern, `${symbol} has no meaning. Put text in single quotes`);
  const letter = symbol as PatternLetter;
  if (count <= LONGEST_RUN[letter]) return { letter, count };
  const reason = `${letter} can be repeated at most ${LONGEST_RUN[letter]} times`;
  throw invalidPattern(pattern, reason, "INCONSISTENT_BEHAVIOR_CROSS_VERSION");
}

/** Splits a pattern of Java's DateTimeFormatter. Throws if it is not valid or not supported. */
export function patternParts(pattern: string): PatternPart[] {
  const parts: PatternPart[] = [];
  for (let at = 0, end = 1; at < pattern.length; at = end++) {
    const symbol = pattern[at];
    if (symbol === "'") {
      end = pattern.indexOf("'", end) + 1;
      while (end > 0 && pattern[end] === "'") end = pattern.indexOf("'", end + 1) + 1;
      if (end === 0) throw invalidPattern(pattern, "a quote is not closed");
      parts.push(pattern.slice(at + 1, end - 1).replaceAll("''", "'") || "'");
    } else if (/[a-z[\]{}#]/i.test(symbol)) {
      while (pattern[end] === symbol) end++;
      parts.push(letterRun(pattern, symbol, end - at));
    } else parts.push(symbol);
  }
  return parts;
}
