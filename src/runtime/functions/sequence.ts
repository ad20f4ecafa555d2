import { SinterError } from "../errors.js";
import { checkRoomFor } from "../memory/heap.js";
import type { Exact } from "../types.js";
import { MICROS_PER_DAY } from "../values/calendar.js";
import { addExact, floorDivide, multiplyExact, quotientExact, subtractExact } from "../values/exact.js";
import { checkLength } from "./length-limit.js";
import { addMonthsInZone, addTimeInZone } from "./zoned.js";

function requireDirection(start: Exact, stop: Exact, step: Exact): void {
  if (start === stop || (step !== 0 && step > 0 === stop > start)) return;
  throw new SinterError("INVALID_SEQUENCE_STEP", "The step of sequence leads away from its end, or is 0.");
}

/** An element takes about eight bytes of the heap. */
function checkCount(count: number): void {
  checkLength(count);
  checkRoomFor(8 * count);
}

export function integerSequence(start: Exact, stop: Exact, step: Exact = stop < start ? -1 : 1): Exact[] {
  requireDirection(start, stop, step);
  const count = start === stop ? 1 : Number(quotientExact(subtractExact(stop, start), step)) + 1;
  checkCount(count);
  return Array.from({ length: count }, (_, at) => addExact(start, multiplyExact(at, step)));
}

const MICROS_PER_MONTH = 28 * MICROS_PER_DAY;

/** `amount` counts months or microseconds, and is null for a day. Each value is worked out from the first. */
export function momentSequence(
  first: Exact,
  last: Exact,
  amount: Exact | null,
  inMonths: boolean,
  isDate: boolean,
  zone: string,
): Exact[] {
  const [start, stop] = [first, last].map((moment) => (isDate ? multiplyExact(moment, MICROS_PER_DAY) : moment));
  const step = amount ?? (stop < start ? -MICROS_PER_DAY : MICROS_PER_DAY);
  requireDirection(start, stop, step);
  if (start === stop) return [first];
  checkCount(Math.floor(Number(subtractExact(stop, start)) / Number(step) / (inMonths ? MICROS_PER_MONTH : 1)));
  const moments: Exact[] = [];
  for (let at = 0; ; at++) {
    const shift = multiplyExact(at, step);
    const moment = inMonths ? addMonthsInZone(start, Number(shift), zone) : addTimeInZone(start, shift, zone);
    if (step > 0 ? moment > stop : moment < stop) return moments;
    moments.push(isDate ? floorDivide(moment, MICROS_PER_DAY) : moment);
  }
}
