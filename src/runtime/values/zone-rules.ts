// What a zone's name means. The host's `Intl` has the rules.
import { remember } from "./cache.js";

/** A zone's offset from UTC at an instant, both in seconds. Asking is slow. */
export type Rules = (instant: number) => number;

const OFFSET_TEXT = /^(?:Z|UTC|GMT|UT|(?:UTC|GMT|UT)?([+-])(\d\d|\d(?!\d))(?:(:?)(\d\d|(?<=:)\d$)(?:\3(\d\d))?)?)$/;

/** Of "Z", "+05:30", "GMT-8" and the like. */
function offsetSeconds(text: string): number | null {
  const match = OFFSET_TEXT.exec(text);
  if (!match) return null;
  const [hours, minutes, seconds] = [match[2], match[4], match[5]].map((part) => Number(part ?? 0));
  const total = hours * 3600 + minutes * 60 + seconds;
  return minutes > 59 || seconds > 59 || total > 18 * 3600 ? null : match[1] === "-" ? 0 - total : total;
}

function readRules(timeZone: string): Rules | null {
  const offset = offsetSeconds(timeZone);
  if (offset !== null) return () => offset;
  try {
    const { format } = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    // Intl ignores case, and Java does not.
    return /^[A-Z][^/]*(\/[A-Z][^/]*)*$/.test(timeZone)
      ? (instant) => offsetSeconds(format(instant * 1000).replace(/.*GMT/, "GMT")) ?? 0
      : null;
  } catch {
    return null;
  }
}

const KNOWN = /* @__PURE__ */ new Map<string, Rules | null>();

/** For an IANA name, such as Europe/Paris, or an offset. Null for any other text. */
export const rulesOf = (zone: string): Rules | null => remember(KNOWN, zone, readRules);

/**
 * The offset to take from a local time. In a gap or a repeated hour it is the one before the change, as in Java, unless
 * the other is valid and `preferred`. `day` is the length of a day in the units of `offsetAt`.
 */
export function offsetOfLocal(offsetAt: Rules, day: number, local: number, preferred?: number): number {
  const before = offsetAt(local - day);
  const after = offsetAt(local + day);
  if (before === after || offsetAt(local - after) !== after) return before;
  return after === preferred || offsetAt(local - before) !== before ? after : before;
}
