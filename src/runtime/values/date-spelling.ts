import type { Exact } from "../types.js";
import { type Placer, parseTimestamp } from "./parse-time.js";

export type DateOrder = "dmy" | "mdy";

const MONTHS = "january february march april may june july august september october november december";

const YEAR_FIRST = /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)(?<rest>(?:[ T].*)?)$/;
const YEAR_LAST = /^(?<a>\d\d?)(?<separator>[-/.])(?<b>\d\d?)\2(?<year>\d{4}|\d\d)(?<rest>(?:,? .*)?)$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)\.?[- ](?<name>[a-z]{3,9})\.?[- ](?<year>\d{4}|\d\d)(?<rest>(?:,? .*)?)$/i;
const NAME_THEN_DAY = /^(?<name>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})(?<rest>(?:,? .*)?)$/i;
const CLOCK = /^,?[ T](\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?(?:\s?([ap])m)?\s?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

export interface Moment {
  readonly micros: Exact;
  readonly hasTime: boolean;
  /** The century was assumed, as POSIX does: 69 to 99 are in the 1900s. */
  readonly hasShortYear: boolean;
}

function clockText(rest: string): string | undefined {
  const match = CLOCK.exec(rest);
  if (!match) return undefined;
  const [, hour, minute, second = "00", fraction = "", half, zone = ""] = match;
  if (half && Number(hour) > 12) return undefined;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return ` ${hours}:${minute}:${second}${fraction.replace(",", ".")}${zone.toUpperCase()}`;
}

/** A whole date as people write it, with or without a time. With points, as in 02.01.2024, the day is first. */
export function parseMoment(text: string, order: DateOrder, place?: Placer): Moment | undefined {
  const parts = (YEAR_FIRST.exec(text) ?? YEAR_LAST.exec(text) ?? DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))
    ?.groups;
  if (!parts) return undefined;
  const { a, b, separator, name, year, rest } = parts;
  let { month, day } = parts;
  if (a) [day, month] = order === "dmy" || separator === "." ? [a, b] : [b, a];
  if (name) month = String(MONTHS.split(" ").findIndex((full) => full.startsWith(name.toLowerCase())) + 1);
  const hasShortYear = year.length === 2;
  const century = hasShortYear ? (year < "69" ? "20" : "19") : "";
  const clock = rest === "" ? "" : clockText(rest);
  const micros = clock === undefined ? null : parseTimestamp(`${century}${year}-${month}-${day}${clock}`, place);
  return micros === null ? undefined : { micros, hasTime: rest !== "", hasShortYear };
}

/** What MySQL writes for a date that is missing. */
export const isZeroDate = (text: string): boolean => /^0000-00-00([ T]00:00(:00(\.0+)?)?)?$/.test(text);
