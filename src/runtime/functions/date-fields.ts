// Dates are days since 1970, and timestamps microseconds.
import type { Exact } from "../types.js";
import { civilDate, epochDays, MICROS_PER_SECOND, microsOfDay } from "../values/calendar.js";

export const yearOf = (days: number): number => civilDate(days).year;
export const monthOf = (days: number): number => civilDate(days).month;
export const quarterOf = (days: number): number => ((monthOf(days) + 2) / 3) | 0;
export const dayOfMonth = (days: number): number => civilDate(days).day;
export const dayOfYear = (days: number): number => days - epochDays(yearOf(days), 1, 1) + 1;

/** Monday is 0. */
export const weekday = (days: number): number => ((days % 7) + 10) % 7;
/** Monday is 1. */
export const isoDayOfWeek = (days: number): number => weekday(days) + 1;
/** Sunday is 1. */
export const dayOfWeek = (days: number): number => weekday(days + 1) + 1;

/** An ISO week belongs to the year of its Thursday. */
const thursdayOfWeek = (days: number): number => days - weekday(days) + 3;
export const weekOfYear = (days: number): number => ((dayOfYear(thursdayOfWeek(days)) + 6) / 7) | 0;
export const yearOfWeek = (days: number): number => yearOf(thursdayOfWeek(days));

const MICROS_PER_MINUTE = 60_000_000;

export const hourOf = (micros: Exact): number => Math.floor(microsOfDay(micros) / (60 * MICROS_PER_MINUTE));
export const minuteOf = (micros: Exact): number => Math.floor(microsOfDay(micros) / MICROS_PER_MINUTE) % 60;
export const microsOfMinute = (micros: Exact): number => microsOfDay(micros) % MICROS_PER_MINUTE;
export const secondOf = (micros: Exact): number => Math.floor(microsOfMinute(micros) / MICROS_PER_SECOND);
