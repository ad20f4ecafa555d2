import { quoted, SinterError } from "../errors.js";

/** One letter of a pattern, `count` times in a row, as in `yyyy`. */
export interface LetterRun {
  readonly letter: PatternLetter;
  readonly count: number;
}

/** Text as it stands, a run of one letter, or an optional section. */
export type PatternPart = string | LetterRun | PatternPart[];

/** The longest run of each letter that Spark takes. */
// biome-ignore format: a letter a line would hide the rest of the file
const LONGEST_RUN = {
  G: 4, y: 6, Q: 4, q: 4, M: 4, L: 4, D: 3, d: 2, E: 4, F: 1, a: 1, H: 2, k: 2, h: 2, K: 2, m: 2, s: 2, S: 9,
  V: 2, O: 4, X: 5, x: 5, Z: 5,
};

export type PatternLetter = keyof typeof LONGEST_RUN;

const LONGEST_PATTERN = 1000;

export const MONTH_NAMES =
  /* @__PURE__ */ "January February March April May June July August September October November December".split(" ");
export const DAY_NAMES = /* @__PURE__ */ "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** A name as a run of this length spells it. */
export const named = (name: string, count: number): string => (count < 4 ? name.slice(0, 3) : name);

const unsupportedPattern = (pattern: string, reason: string): SinterError =>
  new SinterError("UNSUPPORTED_FEATURE", `The pattern ${quoted(pattern)} is not supported: ${reason}.`);

/** Spark has another code for what its release 2.4 accepted. */
export const invalidPattern = (pattern: string, reason: string, wasValid = false): SinterError =>
  new SinterError(
    wasValid ? "INCONSISTENT_BEHAVIOR_CROSS_VERSION" : "INVALID_DATETIME_PATTERN",
    `The pattern ${quoted(pattern)} is not valid: ${reason}.`,
  );

function letterRun(pattern: string, symbol: string, count: number): LetterRun {
  if (/[zvg]/.test(symbol)) throw unsupportedPattern(pattern, `it has ${symbol}. For a zone use VV or XXX`);
  if (/[YWwuec]/.test(symbol)) throw invalidPattern(pattern, "for weeks, use extract", true);
  if (!(symbol in LONGEST_RUN)) throw invalidPattern(pattern, `${symbol} has no meaning. Put text in single quotes`);
  const letter = symbol as PatternLetter;
  if (count <= LONGEST_RUN[letter] && !/^(V|OOO?)$/.test(letter.repeat(count))) return { letter, count };
  throw invalidPattern(pattern, `it cannot have ${count} of ${letter} in a row`, !/[QqVOXx]/.test(letter));
}

/** Splits a pattern of Java's DateTimeFormatter. Throws if it is not valid or not supported. */
export function patternParts(pattern: string): PatternPart[] {
  if (pattern.length > LONGEST_PATTERN) throw unsupportedPattern(pattern, `it has over ${LONGEST_PATTERN} characters`);
  /** The open sections, the innermost first. */
  const open: PatternPart[][] = [[]];
  for (const [token, text, symbol] of pattern.matchAll(/'((?:[^']|'')*)'(?!')|([a-zA-Z{}#])\2*|./gs)) {
    if (token === "'" || (token === "]" && open.length === 1))
      throw invalidPattern(pattern, `a ${token} has no partner`, token === "]");
    if (token === "]") open.shift();
    else if (token === "[") {
      open.unshift([]);
      open[1].push(open[0]);
    } else
      open[0].push(symbol ? letterRun(pattern, symbol, token.length) : (text?.replaceAll("''", "'") ?? token) || "'");
  }
  return open[open.length - 1];
}
