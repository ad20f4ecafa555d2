// Arithmetic on instants that depends on what the clocks of a zone show. Local times take the same functions, in UTC.
import { type Exact, UTC } from "../types.js";
import {
  addMonthsToTimestamp,
  civilDate,
  daysInMonth,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  microsOfDay,
  timestampOf,
  timestampToDate,
} from "../values/calendar.js";
import { addExact, floorDivide, multiplyExact, quotientExact, remainderExact, subtractExact } from "../values/exact.js";
import { fromLocal, offsetsOf, steadyOffset, toLocal } from "../values/zone.js";
import { floorTo, startOfUnit, unitCalled } from "./dates.js";

const MICROS_PER_MINUTE = 60_000_000;

/** The first instant of a day. If the clocks skip midnight, that is the end of the gap. */
export function startOfDay(days: number, zone: string): Exact {
  const midnight = timestampOf(days, 0);
  if (zone === UTC) return midnight;
  let start = fromLocal(midnight, zone);
  while (toLocal(addExact(start, -MICROS_PER_MINUTE), zone) >= midnight) start = addExact(start, -MICROS_PER_MINUTE);
  return start;
}

/** The start of the local minute, hour or day, whose length is `step`. A repeated hour keeps its own offset. */
export function floorInZone(instant: Exact, step: number, zone: string): Exact {
  if (typeof instant !== "number" || Math.abs(instant) >= 2 ** 52) return floorNearChange(instant, step, zone);
  const offset = steadyOffset(instant, zone);
  // The + tells V8 that both ways give a number, so it boxes neither.
  if (Number.isNaN(offset)) return +(floorNearChange(instant, step, zone) as number);
  return Math.floor((instant + offset) / step) * step - offset;
}

function floorNearChange(instant: Exact, step: number, zone: string): Exact {
  const offsetAt = offsetsOf(zone);
  const offset = offsetAt(Number(instant));
  const local = floorTo(addExact(instant, offset), step);
  const start = subtractExact(local, offset);
  return offsetAt(Number(start)) === offset ? start : fromLocal(local, zone);
}

/** Null for an unknown unit. */
export function truncateTimestamp(unitName: string, instant: Exact, zone = UTC): Exact | null {
  const unit = unitCalled(unitName);
  if (unit?.micros) return floorInZone(instant, unit.micros, zone);
  const days = startOfUnit(timestampToDate(toLocal(instant, zone)), unit);
  return days === null ? null : startOfDay(days, zone);
}

/** The instant at which the clocks show what `move` makes of the local time. It keeps its offset if it can. */
function moveClock(instant: Exact, zone: string, move: (local: Exact) => Exact): Exact {
  const offset = offsetsOf(zone)(Number(instant));
  return fromLocal(move(addExact(instant, offset)), zone, offset);
}

export const addMonthsInZone = (instant: Exact, months: Exact, zone: string): Exact =>
  moveClock(instant, zone, (local) => addMonthsToTimestamp(local, Number(months)));

/** As in Spark, each whole 24 hours move the date and keep the time of day. The rest is time that passes. */
export function addTimeInZone(instant: Exact, micros: Exact, zone: string): Exact {
  const rest = remainderExact(micros, MICROS_PER_DAY);
  return addExact(
    moveClock(instant, zone, (local) => addExact(local, subtractExact(micros, rest))),
    rest,
  );
}

function monthNumber(local: Exact): number {
  const { year, month } = civilDate(timestampToDate(local));
  return 12 * year + month;
}

/** How often the calendar moves on by a whole month between two local times. */
export function wholeMonths(start: Exact, end: Exact): number {
  const packed = (days: number): number => 32 * monthNumber(timestampOf(days, 0)) + civilDate(days).day;
  const [first, last] = [timestampToDate(start), timestampToDate(end)];
  const direction = Math.sign(last - first);
  const isShort = direction * (microsOfDay(end) - microsOfDay(start)) < 0;
  return Math.trunc((packed(isShort ? last - direction : last) - packed(first)) / 32) + 0;
}

/** Whole for equal days of the month, and for two last days. Otherwise a month has 31 days. */
export function monthsBetween(end: Exact, start: Exact, rounds: boolean, zone: string): number {
  const [a, b] = [end, start].map((instant) => {
    const days = timestampToDate(toLocal(instant, zone));
    const { year, month, day } = civilDate(days);
    const seconds = Number(quotientExact(subtractExact(instant, startOfDay(days, zone)), MICROS_PER_SECOND));
    return [12 * year + month, day, 86_400 * day + seconds, daysInMonth(year, month) - day];
  });
  if (a[1] === b[1] || a[3] + b[3] === 0) return a[0] - b[0];
  const months = a[0] - b[0] + (a[2] - b[2]) / (31 * 86_400);
  return rounds ? Math.round(months * 1e8) / 1e8 + 0 : months;
}

/**
 * The start of the instant's bucket. Buckets of a day or more follow the calendar. Shorter ones have a fixed length.
 */
export function timeBucket(instant: Exact, origin: Exact, size: Exact, inMonths: boolean, zone: string): Exact {
  let index = floorDivide(
    inMonths
      ? monthNumber(toLocal(instant, zone)) - monthNumber(toLocal(origin, zone))
      : subtractExact(instant, origin),
    size,
  );
  if (!inMonths && (size < MICROS_PER_DAY || zone === UTC)) return addExact(origin, multiplyExact(index, size));
  const startOf = (step: number): Exact =>
    (inMonths ? addMonthsInZone : addTimeInZone)(origin, multiplyExact(addExact(index, step), size), zone);
  if (inMonths) return startOf(startOf(0) > instant ? -1 : 0);
  while (startOf(0) > instant) index = addExact(index, -1);
  while (startOf(1) <= instant) index = addExact(index, 1);
  return startOf(0);
}
