import type { Exact } from "../types.js";
import { remember } from "../values/cache.js";
import { civilDate, daysInMonth, epochDays, timestampOf } from "../values/calendar.js";
import { floorDivide, multiplyExact } from "../values/exact.js";
import { weekday } from "./date-fields.js";
import { DAY_NAMES } from "./date-pattern.js";

export function lastDay(days: number): number {
  const { year, month } = civilDate(days);
  return (epochDays(year, month + 1, 1) - 1) | 0;
}

/** Null if there is no such day in Java's calendar, which has more years than a date can hold. */
export function makeDate(year: number, month: number, day: number): number | null {
  const exists = Math.abs(year) < 1e9 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? epochDays(year, month, day) : null;
}

interface Unit {
  readonly names: readonly string[];
  readonly months?: number;
  readonly isWeek?: boolean;
  readonly micros?: number;
}

const UNITS: readonly Unit[] = [
  { names: ["YEAR", "YYYY", "YY"], months: 12 },
  { names: ["QUARTER"], months: 3 },
  { names: ["MONTH", "MON", "MM"], months: 1 },
  { names: ["WEEK"], isWeek: true },
  { names: ["DAY", "DD"], micros: 86_400_000_000 },
  { names: ["HOUR"], micros: 3_600_000_000 },
  { names: ["MINUTE"], micros: 60_000_000 },
  { names: ["SECOND"], micros: 1_000_000 },
  { names: ["MILLISECOND"], micros: 1000 },
  { names: ["MICROSECOND"], micros: 1 },
];

const SPELLINGS = new Map<string, Unit | null>();
const findUnit = (name: string): Unit | null => UNITS.find(({ names }) => names.includes(name.toUpperCase())) ?? null;

export const unitCalled = (name: string): Unit | null => remember(SPELLINGS, name, findUnit);

export function startOfUnit(days: number, unit: Unit | null): number | null {
  if (!unit?.months) return unit?.isWeek ? days - weekday(days) : null;
  const { year, month } = civilDate(days);
  return epochDays(year, month - ((month - 1) % unit.months), 1);
}

/** Null for a unit that is unknown or shorter than a week. */
export const truncateDate = (days: number, unitName: string): number | null => startOfUnit(days, unitCalled(unitName));

/** The last multiple of `step` that is not after the value. */
export const floorTo = (value: Exact, step: number): Exact =>
  typeof value === "number" && Math.abs(value) < 2 ** 52
    ? Math.floor(value / step) * step
    : multiplyExact(floorDivide(value, step), step);

/** Null if there is no such time. The 60th second is the start of the next minute. */
export function makeLocalTime(days: number, hour: number, minute: number, micros: number): Exact | null {
  const exists = hour >>> 0 < 24 && minute >>> 0 < 60 && micros >= 0 && micros <= 60e6;
  return exists ? timestampOf(days, (60 * hour + minute) * 60e6 + micros) : null;
}

/** `micros` is the seconds of a time, in microseconds. Null if they are above 60 and below 61. */
export const withoutLeapSecond = (micros: Exact): Exact | null => (micros > 60e6 && micros < 61e6 ? null : micros);

/** The first later date on a day of the week, whose name may be cut to two or three letters. Null for other names. */
export function nextDay(days: number, name: string): number | null {
  const wanted = DAY_NAMES.findIndex((day) =>
    [2, 3, 9].some((length) => day.slice(0, length).toUpperCase() === name.toUpperCase()),
  );
  return wanted < 0 ? null : (days + 7 - ((weekday(days) - wanted + 7) % 7)) | 0;
}
