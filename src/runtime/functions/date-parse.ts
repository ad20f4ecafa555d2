import type { Exact, TimeType } from "../types.js";
import { remember } from "../values/cache.js";
import { timestampOf } from "../values/calendar.js";
import { fitBits } from "../values/exact.js";
import { checkedDate, placerOf } from "../values/parse-time.js";
import { dayOfMonth, monthOf, yearOf } from "./date-fields.js";
import { invalidPattern, type LetterRun, MONTH_NAMES, named, type PatternPart, patternParts } from "./date-pattern.js";

/** The offsets that a run of x reads, by its length. */
const OFFSETS = ["(?:\\d\\d)?", "\\d\\d", ":\\d\\d", "(?:\\d\\d){1,2}", "(?::\\d\\d){1,2}"];

/** Whether it is a number of a fixed width, for which a longer number before it leaves room. */
const isFixed = ({ letter, count }: LetterRun): boolean =>
  letter === "D" ? count === 3 : count === 2 && !/[SVXxZG]/.test(letter);

/** The regular expression for a run. */
function runSource(run: LetterRun): string {
  const { letter, count } = run;
  if (isFixed(run)) return `\\d{${count}}`;
  if (letter === "S") return `\\d{1,${count}}`;
  if (letter === "D" && count === 2) return "\\d{2,3}";
  if (letter === "a") return "[ap]m";
  if (letter === "G") return count < 4 ? "ad|bc" : "anno domini|before christ";
  if (letter === "V") return "[\\w/+:-]+";
  if (letter === "O" || (letter === "Z" && count === 4))
    return `gmt(?:[+-]\\d\\d${count > 1 ? OFFSETS[4] : `?${OFFSETS[4]}|[+-]\\d\\d?`})?`;
  if (letter === "Z") return runSource(count < 4 ? { letter: "x", count: 2 } : { letter: "X", count });
  if (/x/i.test(letter)) return `${letter === "X" ? "z|" : ""}[+-]\\d\\d${OFFSETS[count - 1]}`;
  if (letter !== "y") return count > 1 ? MONTH_NAMES.map((name) => named(name, count)).join("|") : "\\d{1,19}";
  const signed = `-(?!0+(?!\\d))\\d{${count},19}`;
  return count < 4 ? `\\d{${count},19}|${signed}` : `\\d{${count}}|\\+\\d{${count + 1},19}|${signed}`;
}

/** An expression with a group for each of the runs. Throws if the pattern is not valid for reading. */
export function patternReader(pattern: string): readonly [RegExp, readonly LetterRun[]] {
  const runs: LetterRun[] = [];
  const sourceOf = (parts: readonly PatternPart[]): string => {
    /** Whether a number of any width is being read, which takes every digit that fixed ones after it do not need. */
    let isGreedy = false;
    const sources = [...parts, ""].map((part) => {
      const isRun = typeof part === "object" && "letter" in part;
      const end = isGreedy && !(isRun && isFixed(part)) ? "(?!\\d)" : "";
      if (end) isGreedy = false;
      if (!isRun) return end + (typeof part === "string" ? part.replace(/[^\w ]/g, "\\$&") : `(?:${sourceOf(part)})?`);
      if (/[EFQq]/.test(part.letter)) throw invalidPattern(pattern, `${part.letter} cannot be read`, part.letter < "Q");
      runs.push(part);
      isGreedy ||= runSource(part).includes(",19}");
      return `${end}(${runSource(part)})`;
    });
    return sources.join("");
  };
  return [new RegExp(`^${sourceOf(patternParts(pattern))}$`, "i"), runs];
}

/** The field that a run sets, and its value. NaN if that is out of range. */
function fieldOf({ letter, count }: LetterRun, text: string): [field: string, value: number | string] {
  const number = Number(text);
  const lower = text.toLowerCase();
  if (letter === "V") return ["z", text];
  if (/[OXxZ]/.test(letter)) return ["z", text.toUpperCase()];
  if (letter === "S") return [letter, Number(text.slice(0, 6).padEnd(6, "0"))];
  if (/[aG]/.test(letter)) return [letter, +(lower[0] !== "a")];
  if (letter === "k") return ["H", number > 0 && number < 25 ? number % 24 : Number.NaN];
  if (letter === "h") return ["K", number > 0 && number < 13 ? number % 12 : Number.NaN];
  if (letter === "y") return [letter, count === 2 ? 2000 + number : number];
  if (!/[ML]/.test(letter)) return [letter, number];
  return ["M", count < 3 ? number : MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(lower)) + 1];
}

const READERS = /* @__PURE__ */ new Map<string, ReturnType<typeof patternReader>>();

/** Null unless the whole text fits the pattern. A field that the pattern lacks is that of 1970-01-01 00:00:00. */
export function parseWithPattern(text: string, pattern: string, type: TimeType = { kind: "timestamp" }): Exact | null {
  const [expression, runs] = remember(READERS, pattern, patternReader);
  const match = expression.exec(text);
  if (!match) return null;
  const fields: Record<string, number | string | undefined> = {};
  for (const [at, run] of runs.entries()) {
    if (match[at + 1] === undefined) continue;
    const [field, value] = fieldOf(run, match[at + 1]);
    fields[field] ??= value;
    if (fields[field] !== value) return null;
  }
  const {
    G,
    y = 1970,
    D,
    M,
    d,
    a,
    K,
    H = (K ?? 0) + 12 * (a ?? 0),
    m = 0,
    s = 0,
    S = 0,
  } = fields as Record<string, number | undefined>;
  const year = G ? 1 - y : y;
  const first =
    Math.abs(y) < 1e6 ? checkedDate(year, D === undefined ? (M ?? 1) : 1, D === undefined ? (d ?? 1) : 1) : null;
  if (first === null || H > 23 || m > 59 || s > 59) return null;
  const days = first + (D ?? 1) - 1;
  const stated = [year, M, d, K, a];
  const implied = [yearOf(days), monthOf(days), dayOfMonth(days), H % 12, +(H > 11)];
  if (stated.some((value, at) => value !== undefined && value !== implied[at])) return null;
  const local = timestampOf(days, (H * 3600 + m * 60 + s) * 1e6 + S);
  const micros = placerOf(type)(local, fields.z as string | undefined);
  return micros === null ? null : fitBits(micros, 64);
}
