// Between instants and local times, fast enough for every row. All times and offsets are in microseconds.
import { quoted, SinterError } from "../errors.js";
import type { Exact } from "../types.js";
import { remember } from "./cache.js";
import { MICROS_PER_DAY, MICROS_PER_SECOND } from "./calendar.js";
import { addExact, subtractExact } from "./exact.js";
import { offsetOfLocal, rulesOf } from "./zone-rules.js";

/** Offsets are looked up by stretches of this length, which is 6.4 days. No zone changes its offset twice in one. */
const STRETCH = 2 ** 39;
/** Before the first stretch, in 1799, every zone has its local mean time. The last is in 2509. */
const [FIRST, COUNT] = [-9800, 40_800];
/** Later rules repeat every 400 years, as the calendar does. */
const CYCLE = 146_097 * MICROS_PER_DAY;

type OffsetAt = (instant: number) => number;

interface Zone {
  /** For each probed stretch: its offset, if that holds all through it and the day before. Otherwise NaN. */
  readonly steady: Float64Array;
  readonly offsetAt: OffsetAt;
}

function offsetTable(zone: string): Zone {
  const rules = rulesOf(zone);
  if (!rules) {
    const reason = `${quoted(zone)} is not a time zone. Give a name such as 'Europe/Paris', or an offset such as '+05:30'.`;
    throw new SinterError("INVALID_TIMEZONE", reason);
  }
  /** For each stretch: the instant of its change, or 0 until it is probed; the offset before; and the offset after. */
  const table = new Float64Array(3 * COUNT);
  const steady = new Float64Array(COUNT).fill(Number.NaN);
  const probe = (stretch: number): void => {
    let [low, high] = [0, 1].map((edge) => Math.floor(((FIRST + stretch + edge) * STRETCH) / MICROS_PER_SECOND));
    const [before, after] = [rules(low), rules(high)];
    if (before === after && before === rules(low - 90_000)) steady[stretch] = before * MICROS_PER_SECOND;
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (rules(middle) === before) low = middle;
      else high = middle;
    }
    table.set(
      [high, before, after].map((seconds) => seconds * MICROS_PER_SECOND),
      3 * stretch,
    );
    // 0 means not probed, so a change at 0 is stored as -0.5. Instants are whole, so they compare the same.
    table[3 * stretch] ||= -0.5;
  };
  const offsetAt: OffsetAt = (instant) => {
    const stretch = Math.floor(instant / STRETCH) - FIRST;
    if (stretch < 0) return offsetAt(FIRST * STRETCH);
    if (stretch >= COUNT) return offsetAt(instant - CYCLE * Math.ceil(((stretch - COUNT + 1) * STRETCH) / CYCLE));
    const at = 3 * (stretch | 0);
    if (table[at] === 0) probe(stretch);
    return table[at + 1 + +(instant >= table[at])];
  };
  return { steady, offsetAt };
}

const TABLES = /* @__PURE__ */ new Map<string, Zone>();

/** Most queries have one zone, and this spares their rows the map. */
const latest = { zone: undefined } as Zone & { zone: string | undefined };

/** Gives the zone's offset at an instant. Throws if there is no such zone. */
export function offsetsOf(zone: string): OffsetAt {
  if (zone !== latest.zone) {
    Object.assign(latest, remember(TABLES, zone, offsetTable));
    latest.zone = zone;
  }
  return latest.offsetAt;
}

/**
 * The offset that has held for a day or more at an instant, or NaN if that is not known yet. The instant is below 2^52.
 * This is small enough for V8 to inline, so that no number is boxed.
 */
export function steadyOffset(instant: number, zone: string): number {
  const stretch = (instant / STRETCH - FIRST) | 0;
  return zone === latest.zone ? latest.steady[stretch] : Number.NaN;
}

export const toLocal = (instant: Exact, zone: string): Exact => addExact(instant, offsetsOf(zone)(Number(instant)));

/**
 * The instant of a local time. A time in a gap moves on by the gap's length. A repeated time is the earlier one, unless
 * the other has the offset `preferred`.
 */
export const fromLocal = (local: Exact, zone: string, preferred?: number): Exact =>
  subtractExact(local, offsetOfLocal(offsetsOf(zone), MICROS_PER_DAY, Number(local), preferred));
