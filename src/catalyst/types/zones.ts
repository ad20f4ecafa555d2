// Between dates, instants and local times. In UTC an instant and its local time are the same number.
import { startOfDay } from "../../runtime/functions/zoned.js";
import { BIGINT, type DataType, STRING, TIMESTAMP_NTZ, TOTAL, UTC } from "../../runtime/types.js";
import { MICROS_PER_DAY } from "../../runtime/values/calendar.js";
import { fromLocal, toLocal } from "../../runtime/values/zone.js";
import { call, literal } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import type { Context } from "../functions/declaration.js";
import { exactly } from "./exact-arithmetic.js";

/** The zone whose calendar a value of the type follows. */
export const zoneOf = ({ zone }: Context, type: DataType): string => (type.kind === "timestamp" ? zone : UTC);

/** What the clocks show at a time of either type, in microseconds. */
export function localTime(context: Context, time: Expression): Expression {
  const zone = zoneOf(context, time.type);
  return zone === UTC ? time : call("local_time", TIMESTAMP_NTZ, [time, literal(zone, STRING)], { run: toLocal });
}

/** A date, or a time of the other type, in the microseconds of `to`. They may be beyond its range. */
export function microsAs(context: Context, value: Expression, to: DataType): Expression {
  const zone = zoneOf(context, to);
  if (value.type.kind !== "date")
    return zone === UTC
      ? localTime(context, value)
      : call("instant", TOTAL, [value], { run: fromLocal, constants: [zone] });
  return zone === UTC
    ? exactly("*", TOTAL, value, literal(MICROS_PER_DAY, BIGINT))
    : call("start_of_day", TOTAL, [value], { run: startOfDay, constants: [zone] });
}
