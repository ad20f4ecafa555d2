import { quoted, SinterError } from "../errors.js";
import type { Exact, TimeType } from "../types.js";
import { daysInMonth, epochDays, MICROS_PER_SECOND, timestampOf } from "./calendar.js";
import { addExact, fitBits } from "./exact.js";
import { trimmed } from "./parse-number.js";
import { fromLocal } from "./zone.js";
import { offsetOfLocal, rulesOf } from "./zone-rules.js";

const DATE_TEXT = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME_TEXT = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(?![\d.:])\s*(.*))?)?$/s;

/** Days since 1970, or null if there is no such date. */
export function checkedDate(year: number, month: number, day: number): number | null {
  if (month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) return null;
  return fitBits(epochDays(year, month, day), 32) as number | null;
}

const dateOf = ([, year, month = "1", day = "1"]: RegExpExecArray): number | null =>
  checkedDate(Number(year), Number(month), Number(day));

/** `yyyy`, `yyyy-m` or `yyyy-m-d`. Anything after a space or `T` is ignored, as in Spark. */
export function parseDate(text: string): number | null {
  const match = DATE_TEXT.exec(trimmed(text));
  return match && dateOf(match);
}

/** An instant from a local time and the zone that is written after it, if any. Null if that is no zone. */
export type Placer = (local: Exact, written: string | undefined) => Exact | null;

/** Takes a time without a zone to be in UTC. A module that needs no more is spared the tables of `zone.ts`. */
const inUtc: Placer = (local, written) => {
  if (!written) return local;
  const rules = rulesOf(written);
  const seconds = Math.floor(Number(local) / MICROS_PER_SECOND);
  return rules && Math.abs(seconds) < 8e12
    ? addExact(local, offsetOfLocal(rules, 86_400, seconds) * -MICROS_PER_SECOND)
    : null;
};

/** A date, then optionally a time and a zone. Digits beyond the microsecond are dropped, as in Spark. */
export function parseTimestamp(text: string, place = inUtc): Exact | null {
  const date = DATE_TEXT.exec(trimmed(text));
  const days = date && !/\d{7}/.test(date[1]) ? dateOf(date) : null;
  const time = TIME_TEXT.exec(date?.[4] ?? "0");
  if (days === null || !time) return null;
  const [hour, minute, second] = time.slice(1, 4).map((part) => Number(part ?? 0));
  if (hour > 23 || minute > 59 || second > 59) return null;
  const fraction = Number((time[4] ?? "").slice(0, 6).padEnd(6, "0"));
  const micros = place(timestampOf(days, (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + fraction), time[5]);
  return micros === null ? null : fitBits(micros, 64);
}

/** A `timestamp` without a zone is in that of the type. A `timestamp_ntz` ignores any zone, as in Spark. */
export const placerOf =
  ({ kind, zone }: TimeType): Placer =>
  (local, written) => {
    if (written && !rulesOf(written)) return null;
    const own = written || zone;
    return own && kind === "timestamp" ? fromLocal(local, own) : local;
  };

/**
 * Spark also takes a time alone, and puts it on the day on which the query runs. That is refused, so that answers
 * repeat, unless the caller reads only the time of day.
 */
export function textToTimestamp(
  text: string,
  ignoresDate: boolean,
  type: TimeType = { kind: "timestamp" },
): Exact | null {
  const micros = parseTimestamp(text, placerOf(type));
  if (micros !== null || type.kind !== "timestamp") return micros;
  const clock = /^(?:T|(?=\d\d?:))(.*)$/s.exec(trimmed(text));
  const time = clock && parseTimestamp(`1970-01-01 ${clock[1]}`, placerOf(type));
  if (time === null || ignoresDate) return time;
  throw new SinterError("UNSUPPORTED_FEATURE", `${quoted(text)} is a time without a date. Put a date before it.`);
}
