import type { Exact } from "../types.js";
import { addExact, floorDivide, multiplyExact, subtractExact } from "./exact.js";

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_DAY = 86_400_000_000;

/** The proleptic Gregorian calendar repeats every 400 years. */
const DAYS_PER_CYCLE = 146_097;
const MILLIS_PER_DAY = 86_400_000;

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

/** Works beyond the range of `Date` by moving whole cycles. */
export function civilDate(days: number): CivilDate {
  const cycles = Math.floor(days / DAYS_PER_CYCLE);
  const date = new Date((days - cycles * DAYS_PER_CYCLE) * MILLIS_PER_DAY);
  return { year: date.getUTCFullYear() + 400 * cycles, month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

/** Days since 1970. A month or day beyond its range carries over. */
export function epochDays(year: number, month: number, day: number): number {
  const cycles = Math.floor((year - 2000) / 400);
  return Date.UTC(year - 400 * cycles, month - 1, day) / MILLIS_PER_DAY + cycles * DAYS_PER_CYCLE;
}

export const daysInMonth = (year: number, month: number): number =>
  epochDays(year, month + 1, 1) - epochDays(year, month, 1);

export const timestampToDate = (micros: Exact): number => Number(floorDivide(micros, MICROS_PER_DAY));

export const microsOfDay = (micros: Exact): number =>
  Number(subtractExact(micros, multiplyExact(timestampToDate(micros), MICROS_PER_DAY)));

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
