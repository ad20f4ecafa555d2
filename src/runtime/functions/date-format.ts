import { type Exact, UTC } from "../types.js";
import { remember } from "../values/cache.js";
import { MICROS_PER_SECOND, microsOfDay, timestampToDate } from "../values/calendar.js";
import { addExact } from "../values/exact.js";
import { padded } from "../values/format.js";
import { offsetsOf } from "../values/zone.js";
import {
  dayOfMonth,
  dayOfYear,
  hourOf,
  minuteOf,
  monthOf,
  quarterOf,
  secondOf,
  weekday,
  yearOf,
} from "./date-fields.js";
import { DAY_NAMES, type LetterRun, MONTH_NAMES, named, type PatternLetter, patternParts } from "./date-pattern.js";

const FIRST_DAY_AD = -719_162;

function formatYear(year: number, count: number): string {
  if (count === 2) return padded(Math.abs(year) % 100, 2);
  const digits = padded(Math.abs(year), count);
  return year < 0 ? `-${digits}` : count >= 4 && digits.length > count ? `+${digits}` : digits;
}

/** As a run of x gives it: +01, +0100 or +01:00, and the last two with any seconds. */
function formatOffset(offset: number, count: number): string {
  const size = Math.abs(offset);
  const parts = [hourOf(size), minuteOf(size), count > 3 ? secondOf(size) : 0];
  const shown = parts.slice(0, parts[2] ? 3 : parts[1] || count > 1 ? 2 : 1).map((part) => padded(part, 2));
  return (offset < 0 && parts.some(Boolean) ? "-" : "+") + shown.join(count % 2 && count > 1 ? ":" : "");
}

const orZ = (offset: number, count: number): string => formatOffset(offset, count).replace(/^\+[0:]+$/, "Z");

function afterGmt(offset: number, count: number): string {
  const text = offset === 0 ? "" : formatOffset(offset, 5);
  return `GMT${count === 1 ? text.replace(/^(.)0/, "$1").replace(/^([^:]*):00$/, "$1") : text}`;
}

/** What a run of `count` letters stands for. The caller pads a number to the length of the run. */
function write(letter: PatternLetter, count: number, days: number, time: number, offset: number): string | number {
  switch (letter) {
    case "G":
      return (count < 4 ? ["BC", "AD"] : ["Before Christ", "Anno Domini"])[+(yearOf(days) > 0)];
    case "y":
      return formatYear(yearOf(days), count);
    case "Q":
    case "q": {
      const quarter = quarterOf(days);
      return count < 3 ? quarter : count < 4 ? `Q${quarter}` : `${["1st", "2nd", "3rd", "4th"][quarter - 1]} quarter`;
    }
    case "M":
    case "L":
      return count < 3 ? monthOf(days) : named(MONTH_NAMES[monthOf(days) - 1], count);
    case "D":
      return dayOfYear(days);
    case "d":
      return dayOfMonth(days);
    case "E":
      return named(DAY_NAMES[weekday(days)], count);
    case "F":
      return ((dayOfMonth(days) - 1) % 7) + 1;
    case "a":
      return hourOf(time) < 12 ? "AM" : "PM";
    case "H":
      return hourOf(time);
    case "k":
      return hourOf(time) || 24;
    case "K":
      return hourOf(time) % 12;
    case "h":
      return hourOf(time) % 12 || 12;
    case "m":
      return minuteOf(time);
    case "s":
      return secondOf(time);
    case "S":
      return padded((time % MICROS_PER_SECOND) * 1000, 9).slice(0, count);
    case "x":
      return formatOffset(offset, count);
    case "X":
      return orZ(offset, count);
    case "Z":
      return count < 4 ? formatOffset(offset, 2) : (count < 5 ? afterGmt : orZ)(offset, count);
    default:
      return afterGmt(offset, count);
  }
}

type Flat = readonly (string | LetterRun)[];

const PATTERNS = /* @__PURE__ */ new Map<string, Flat>();

/** Every optional section is written. */
const flatParts = (pattern: string): Flat => (patternParts(pattern) as unknown[]).flat(Infinity) as Flat;

export function formatWithPattern(instant: Exact, pattern: string, zone = UTC): string {
  const offset = offsetsOf(zone)(Number(instant));
  const local = addExact(instant, offset);
  const days = timestampToDate(local);
  const time = microsOfDay(local);
  const parts = remember(PATTERNS, pattern, flatParts);
  let text = "";
  for (const part of parts) {
    if (typeof part === "string") text += part;
    else if (part.letter === "V") text += /^[+-]/.test(zone) ? orZ(offset, 5) : zone;
    // Beside an era, the years before 1 count backwards.
    else if (part.letter === "y" && days < FIRST_DAY_AD && parts.some((other) => (other as LetterRun).letter === "G"))
      text += formatYear(1 - yearOf(days), part.count);
    else {
      const value = write(part.letter, part.count, days, time, offset);
      text += typeof value === "string" ? value : padded(value, part.count);
    }
  }
  return text;
}
