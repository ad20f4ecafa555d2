import type { Exact } from "../types.js";
import { remember } from "../values/cache.js";
import { MICROS_PER_SECOND, microsOfDay, timestampToDate } from "../values/calendar.js";
import { padded } from "../values/format.js";
import { dayOfMonth, hourOf, minuteOf, monthOf, secondOf, weekday, yearOf } from "./date-fields.js";
import { MONTH_NAMES, type PatternLetter, type PatternPart, patternParts } from "./date-pattern.js";

const DAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const named = (name: string, count: number): string => (count < 4 ? name.slice(0, 3) : name);

function formatYear(year: number, count: number): string {
  if (count === 2) return padded(Math.abs(year) % 100, 2);
  const digits = padded(Math.abs(year), count);
  return year < 0 ? `-${digits}` : count >= 4 && digits.length > count ? `+${digits}` : digits;
}

const WRITERS: Record<PatternLetter, (count: number, days: number, time: number) => string> = {
  y: (count, days) => formatYear(yearOf(days), count),
  M: (count, days) => (count < 3 ? padded(monthOf(days), count) : named(MONTH_NAMES[monthOf(days) - 1], count)),
  d: (count, days) => padded(dayOfMonth(days), count),
  E: (count, days) => named(DAY_NAMES[weekday(days)], count),
  H: (count, _, time) => padded(hourOf(time), count),
  m: (count, _, time) => padded(minuteOf(time), count),
  s: (count, _, time) => padded(secondOf(time), count),
  S: (count, _, time) => padded((time % MICROS_PER_SECOND) * 1000, 9).slice(0, count),
};

const PATTERNS = new Map<string, PatternPart[]>();

export function formatWithPattern(micros: Exact, pattern: string): string {
  const days = timestampToDate(micros);
  const time = microsOfDay(micros);
  let text = "";
  for (const part of remember(PATTERNS, pattern, patternParts)) {
    text += typeof part === "string" ? part : WRITERS[part.letter](part.count, days, time);
  }
  return text;
}
