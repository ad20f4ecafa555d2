import { quoted, SinterError } from "../errors.js";
import type { Exact } from "../types.js";
import { remember } from "./cache.js";
import { daysInMonth, epochDays, MICROS_PER_SECOND, timestampOf } from "./calendar.js";
import { fitBits } from "./exact.js";
import { trimmed } from "./parse-number.js";

const DATE_TEXT = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME_TEXT = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(?![\d.:])\s*(.*))?)?$/s;
const OFFSET_TEXT = /^(?:Z|UTC|GMT|UT|(?:UTC|GMT|UT)?([+-])(\d\d|\d(?!\d))(?:(:?)(\d\d|(?<=:)\d$)(?:\3(\d\d))?)?)$/;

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

function offsetSeconds(zone: string): number | null {
  const match = OFFSET_TEXT.exec(zone);
  if (!match) return null;
  const [hours, minutes, seconds] = [match[2], match[4], match[5]].map((part) => Number(part ?? 0));
  const total = hours * 3600 + minutes * 60 + seconds;
  return minutes > 59 || seconds > 59 || total > 18 * 3600 ? null : match[1] === "-" ? -total : total;
}

const ZONES = new Map<string, Intl.DateTimeFormat | null>();

function zoneFormat(timeZone: string): Intl.DateTimeFormat | null {
  try {
    // Intl ignores case, and Java does not.
    return /^[A-Z][^/]*(\/[A-Z][^/]*)*$/.test(timeZone)
      ? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" })
      : null;
  } catch {
    return null;
  }
}

/** The offset of a named zone, such as Europe/Paris, at a local time. Of two offsets the earlier instant wins. */
function namedOffsetSeconds(timeZone: string, localSeconds: number): number | null {
  const format = remember(ZONES, timeZone, zoneFormat);
  if (!format || Math.abs(localSeconds) > 8e12) return null;
  const at = (seconds: number): number => offsetSeconds(format.format(seconds * 1000).replace(/.*GMT/, "GMT")) ?? 0;
  const [before, after] = [at(localSeconds - 86_400), at(localSeconds + 86_400)];
  return at(localSeconds - before) !== before && at(localSeconds - after) === after ? after : before;
}

/** A date, then optionally a time and a zone. Digits beyond the microsecond are dropped, as in Spark. */
export function parseTimestamp(text: string): Exact | null {
  const date = DATE_TEXT.exec(trimmed(text));
  const days = date && !/\d{7}/.test(date[1]) ? dateOf(date) : null;
  const time = TIME_TEXT.exec(date?.[4] ?? "0");
  if (days === null || !time) return null;
  const [hour, minute, second] = time.slice(1, 4).map((part) => Number(part ?? 0));
  if (hour > 23 || minute > 59 || second > 59) return null;
  const seconds = hour * 3600 + minute * 60 + second;
  const zone = time[5];
  const offset = zone ? (offsetSeconds(zone) ?? namedOffsetSeconds(zone, days * 86_400 + seconds)) : 0;
  if (offset === null) return null;
  const fraction = Number((time[4] ?? "").slice(0, 6).padEnd(6, "0"));
  return fitBits(timestampOf(days, (seconds - offset) * MICROS_PER_SECOND + fraction), 64);
}

/**
 * Spark also takes a time alone, and puts it on the day on which the query runs. That is refused, so that answers
 * repeat, unless the caller reads only the time of day.
 */
export function textToTimestamp(text: string, ignoresDate: boolean): Exact | null {
  const micros = parseTimestamp(text);
  if (micros !== null) return micros;
  const clock = /^(?:T|(?=\d\d?:))(.*)$/s.exec(trimmed(text));
  const time = clock && parseTimestamp(`1970-01-01 ${clock[1]}`);
  if (time === null || ignoresDate) return time;
  throw new SinterError("UNSUPPORTED_FEATURE", `${quoted(text)} is a time without a date. Put a date before it.`);
}
