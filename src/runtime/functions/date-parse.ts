import type { Exact } from "../types.js";
import { remember } from "../values/cache.js";
import { MICROS_PER_SECOND, timestampOf } from "../values/calendar.js";
import { fitBits } from "../values/exact.js";
import { checkedDate } from "../values/parse-time.js";
import { MONTH_NAMES, type PatternPart, patternParts, unsupportedPattern } from "./date-pattern.js";

const LONGEST_PATTERN = 1000;

type Run = Exclude<PatternPart, string>;

const isDigits = (part: PatternPart | undefined): boolean =>
  typeof part === "object" && !(part.letter === "M" && part.count > 2);

function runSource({ letter, count }: Run): string {
  if (letter === "S") return `\\d{1,${count}}`;
  if (count === 2) return "\\d\\d";
  if (letter !== "y" && count === 1) return "\\d{1,19}";
  if (letter === "M") return MONTH_NAMES.map((name) => (count === 3 ? name.slice(0, 3) : name)).join("|");
  const signed = `-(?!0+(?!\\d))\\d{${count},19}`;
  return count < 4 ? `\\d{${count},19}|${signed}` : `\\d{${count}}|\\+\\d{${count + 1},19}|${signed}`;
}

interface Reader {
  /** Has a group for each letter, named after it. */
  readonly expression: RegExp;
  readonly century: number;
}

/** Throws if the pattern is not valid or not supported. */
export function patternReader(pattern: string): Reader {
  if (pattern.length > LONGEST_PATTERN) throw unsupportedPattern(pattern, `it has over ${LONGEST_PATTERN} characters`);
  const parts = patternParts(pattern);
  const counts = new Map<string, number>();
  const sources = parts.map((part, at) => {
    if (typeof part === "string") return part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    if (part.letter === "E" || counts.has(part.letter)) {
      throw unsupportedPattern(pattern, "for reading, it can have no E and each other field only once");
    }
    if (isDigits(part) && isDigits(parts[at - 1]) && (part.count !== 2 || part.letter === "S")) {
      throw unsupportedPattern(pattern, "for reading, a number that directly follows another must have two digits");
    }
    counts.set(part.letter, part.count);
    return `(?<${part.letter}>${runSource(part)})${isDigits(part) && !isDigits(parts[at + 1]) ? "(?!\\d)" : ""}`;
  });
  return { expression: new RegExp(`^${sources.join("")}$`, "i"), century: counts.get("y") === 2 ? 2000 : 0 };
}

const monthNumber = (text: string): number =>
  Number(text) || MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(text.toLowerCase())) + 1;

const READERS = new Map<string, Reader>();

/** Null unless the whole text fits the pattern. A field that the pattern lacks is that of 1970-01-01 00:00:00. */
export function parseWithPattern(text: string, pattern: string): Exact | null {
  const { expression, century } = remember(READERS, pattern, patternReader);
  const match = expression.exec(text);
  if (!match) return null;
  const { y = "1970", M = "1", d = "1", H = "0", m = "0", s = "0", S = "" } = match.groups ?? {};
  const days = Math.abs(Number(y)) < 1e6 ? checkedDate(century + Number(y), monthNumber(M), Number(d)) : null;
  if (days === null || Number(H) > 23 || Number(m) > 59 || Number(s) > 59) return null;
  const seconds = Number(H) * 3600 + Number(m) * 60 + Number(s);
  return fitBits(timestampOf(days, seconds * MICROS_PER_SECOND + Number(S.slice(0, 6).padEnd(6, "0"))), 64);
}
