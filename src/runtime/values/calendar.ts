import type { Exact } from "../types.js";
import { addExact, floorDivide, multiplyExact, subtractExact } from "./exact.js";

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_DAY = 86_400_000_000;

/** The proleptic Gregorian calendar repeats every 400 years. */
const DAYS_PER_CYCLE = 146_097;
/** From 1 March of the year 0 to 1970. A year that starts in March ends with its leap day, which keeps sums simple. */
const DAYS_BEFORE_EPOCH = 719_468;

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

const daysBeforeYear = (yearOfCycle: number): number =>
  365 * yearOfCycle + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0);

/** From March on, every five months have 153 days. */
const daysBeforeMonth = (monthsFromMarch: number): number => ((153 * monthsFromMarch + 2) / 5) | 0;

export function civilDate(days: number): CivilDate {
  const cycle = Math.floor((days + DAYS_BEFORE_EPOCH) / DAYS_PER_CYCLE);
  const dayOfCycle = (days + DAYS_BEFORE_EPOCH - cycle * DAYS_PER_CYCLE) | 0;
  const leapDays = ((dayOfCycle / 1460) | 0) - ((dayOfCycle / 36_524) | 0) + ((dayOfCycle / 146_096) | 0);
  const yearOfCycle = ((dayOfCycle - leapDays) / 365) | 0;
  const dayOfYear = dayOfCycle - daysBeforeYear(yearOfCycle);
  const monthsFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: 400 * cycle + yearOfCycle + (monthsFromMarch < 10 ? 0 : 1),
    month: ((monthsFromMarch + 2) % 12) + 1,
    day: dayOfYear - daysBeforeMonth(monthsFromMarch) + 1,
  };
}

/** Days since 1970. A month or day beyond its range carries over. */
export function epochDays(year: number, month: number, day: number): number {
  const carried = Math.floor((month - 3) / 12);
  const cycle = Math.floor((year + carried) / 400);
  const dayOfCycle = daysBeforeYear(year + carried - 400 * cycle) + daysBeforeMonth(month - 3 - 12 * carried);
  return cycle * DAYS_PER_CYCLE + dayOfCycle + day - 1 - DAYS_BEFORE_EPOCH;
}

export const daysInMonth = (year: number, month: number): number =>
  epochDays(year, month + 1, 1) - epochDays(year, month, 1);

export const timestampToDate = (micros: Exact): number => Number(floorDivide(micros, MICROS_PER_DAY));

/** The product is exact even where it is not safe, since a day has the factor 2^13. */
export const microsOfDay = (micros: Exact): number =>
  typeof micros === "number"
    ? micros - Math.floor(micros / MICROS_PER_DAY) * MICROS_PER_DAY
    : Number(subtractExact(micros, multiplyExact(timestampToDate(micros), MICROS_PER_DAY)));

export const timestampOf = (days: number, micros: number): Exact =>
  addExact(multiplyExact(days, MICROS_PER_DAY), micros);

/** Keeps the day of the month, or takes the month's last day if it has no such day. */
export function addMonths(days: number, months: number): number {
  const { year, month, day } = civilDate(days);
  const total = year * 12 + month - 1 + months;
  const newYear = Math.floor(total / 12);
  const newMonth = total - newYear * 12 + 1;
  return epochDays(newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth)));
}

export const addMonthsToTimestamp = (micros: Exact, months: number): Exact =>
  timestampOf(addMonths(timestampToDate(micros), months), microsOfDay(micros));
