// Spark 2, and later ones in legacy mode, write days before 15 October 1582 in the Julian calendar, and times before
// 1900 with the offset that the writer's zone has today. The footer says so.

import { buildColumn } from "../../runtime/columns/builder.js";
import { type Column, rowCount, valueAt } from "../../runtime/columns/column.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import type { Exact } from "../../runtime/types.js";
import { MICROS_PER_DAY, timestampToDate } from "../../runtime/values/calendar.js";
import { addExact } from "../../runtime/values/exact.js";
import { fromLocal, offsetsOf } from "../../runtime/values/zone.js";
import { rulesOf } from "../../runtime/values/zone-rules.js";

/** Converts stored days or times from that legacy calendar to today's. */
export interface Rebase {
  /** Values from this one on stay as they are. */
  readonly from: number;
  readonly convert: (value: Exact) => Exact;
}

export type Rebases = Readonly<Record<"date" | "timestamp" | "int96", Rebase | undefined>>;

const FIRST_GREGORIAN_DAY = -141_427;
const MICROS_OF_1900 = -2_208_988_800_000_000;

/** 1 March of the year 0, in the Julian calendar, as days since 1970. */
const JULIAN_ORIGIN = -719_470;

/**
 * The day with the same year, month and day of the month in the Gregorian calendar as `day` has in the Julian. The
 * Gregorian one skips a leap day in three centuries of four.
 */
function gregorianDay(day: number): number {
  if (day >= FIRST_GREGORIAN_DAY) return day;
  const year = Math.floor((4 * (day - JULIAN_ORIGIN) + 3) / 1461);
  return day + 2 - Math.floor(year / 100) + Math.floor(year / 400);
}

function offsetsInFile(zone: string): (instant: number) => number {
  if (rulesOf(zone)) return offsetsOf(zone);
  const reason = `The file's times before 1900 depend on the zone ${quoted(zone)}, which is not known. Write it again in CORRECTED mode.`;
  throw new SinterError("UNSUPPORTED_FORMAT", reason);
}

function timestampRebase(zone: string): Rebase {
  const winterAndSummer = [0, 6].map((month) => 1000 * Date.UTC(2025, month, 15));
  const convert = (micros: Exact): Exact => {
    const offsetAt = offsetsInFile(zone);
    const written = addExact(micros, Math.min(...winterAndSummer.map((instant) => offsetAt(instant))));
    const day = timestampToDate(written);
    return fromLocal(addExact(written, (gregorianDay(day) - day) * MICROS_PER_DAY), zone);
  };
  return { from: MICROS_OF_1900, convert };
}

export function rebasesOf(metadata: ReadonlyMap<string, string>): Rebases {
  const [major, minor] = (metadata.get("org.apache.spark.version") ?? "4.0").split(".").map(Number);
  const isLegacy = major < 3 || metadata.has("org.apache.spark.legacyDateTime");
  const hasLegacyInt96 = major < 3 || (major === 3 && minor < 1) || metadata.has("org.apache.spark.legacyINT96");
  const times = timestampRebase(metadata.get("org.apache.spark.timeZone") ?? "UTC");
  return {
    date: isLegacy ? { from: FIRST_GREGORIAN_DAY, convert: (day) => gregorianDay(day as number) } : undefined,
    timestamp: isLegacy ? times : undefined,
    int96: hasLegacyInt96 ? times : undefined,
  };
}

export function rebased(column: Column, { from, convert }: Rebase): Column {
  const rows = rowCount(column);
  const isOld = (row: number): boolean => ((valueAt(column, row) as Exact | null) ?? from) < from;
  let first = 0;
  while (first < rows && !isOld(first)) first++;
  if (first === rows) return column;
  return buildColumn(column.type, rows, (row) =>
    isOld(row) ? convert(valueAt(column, row) as Exact) : valueAt(column, row),
  );
}
