// Functions of both kinds of timestamp: units, buckets and zones.

import { quoted, SinterError } from "../../../runtime/errors.js";
import { makeLocalTime, withoutLeapSecond } from "../../../runtime/functions/dates.js";
import { monthsBetween, timeBucket, wholeMonths } from "../../../runtime/functions/zoned.js";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Exact,
  INT,
  isTime,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TOTAL,
  UTC,
} from "../../../runtime/types.js";
import { quotientExact } from "../../../runtime/values/exact.js";
import { fromLocal, offsetsOf, toLocal } from "../../../runtime/values/zone.js";
import { call, literal, nullOf, TRUE } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { constantValue } from "../../expressions/fold.js";
import { TIME_UNITS } from "../../parser/intervals.js";
import { cast } from "../../types/cast.js";
import {
  argumentAs,
  argumentsAs,
  checkConstant,
  constantArgument,
  strictArgument,
  timeArgument,
  typeMismatch,
} from "../../types/coercion.js";
import { exactly, fitInteger } from "../../types/exact-arithmetic.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { localTime, zoneOf } from "../../types/zones.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { daysOfFields } from "./dates.js";
import { fitMoment, shiftMonths, shiftTime } from "./datetime-arithmetic.js";
import { withDefaults } from "./simple.js";

/** The first argument's length, and whether that is in months. */
function unitArgument(site: CallSite): [size: Expression, inMonths: boolean] {
  const name = String(constantArgument(site, 0, STRING));
  const key = name.toUpperCase();
  const unit = key === "DAYOFYEAR" && site.name === "timestampdiff" ? undefined : TIME_UNITS.get(key);
  if (unit) return [literal(unit[0], BIGINT), unit[1] === "months"];
  throw new SinterError("INVALID_PARAMETER_VALUE", `${quoted(name)} is not a unit of ${site.name}.`, site);
}

function addUnits(site: CallSite): Expression {
  const [size, inMonths] = unitArgument(site);
  const amount = exactly("*", TOTAL, argumentAs(site, 1, BIGINT), size);
  const code = "DATETIME_OVERFLOW";
  const fitted = fitInteger({ ...site, mode: "ansi" }, amount, inMonths ? INT : BIGINT, code);
  return (inMonths ? shiftMonths : shiftTime)(site, timeArgument(site, 2), fitted, code);
}

function countUnits(site: CallSite): Expression {
  const [size, inMonths] = unitArgument(site);
  const [start, end] = [1, 2].map((at) => localTime(site, argumentAs(site, at, TIMESTAMP)));
  const distance = inMonths
    ? call("months", BIGINT, [start, end], { run: wholeMonths })
    : exactly("-", TOTAL, end, start);
  return fitInteger(
    { ...site, mode: "ansi" },
    call("div", TOTAL, [distance, size], { run: quotientExact }),
    BIGINT,
    "ARITHMETIC_OVERFLOW",
  );
}

function bucket(site: CallSite): Expression {
  const [size, given] = site.args;
  const type = site.args.map((arg) => arg.type).find(isTime) ?? TIMESTAMP;
  const zone = zoneOf(site, type);
  const time = strictArgument(site, 1, type);
  const origin = site.args[2] ? constantValue(strictArgument(site, 2, type)) : fromLocal(0, zone);
  const length = constantValue(size) as Exact;
  if (origin === undefined || (size.type.kind !== "void" && !(size.type.kind === "interval" && length > 0)))
    throw typeMismatch(site, "needs a positive interval, and an origin that is a constant.");
  if (origin === null || size.type.kind !== "interval" || given.type.kind === "void")
    return regardlessOf([given], nullOf(type));
  const constants = [origin, length, size.type.unit === "months", zone];
  return fitMoment(site, call("time_bucket", TOTAL, [time], { run: timeBucket, constants }), type);
}

/** The local time at an instant, or the reverse, in a zone that may differ from row to row. */
const converted = (site: CallSite, run: typeof toLocal, time: Expression, zone: Expression): Expression =>
  call(site.name, TOTAL, [time, zone], { run, throws: !checkConstant(site, zone, offsetsOf) });

const zoneArgument = (site: CallSite, index: number): Expression =>
  site.args[index] ? argumentAs(site, index, STRING) : literal(site.zone, STRING);

function fromFields(site: CallSite, type: DataType): Expression {
  const { length } = site.args;
  if (length === 1) return cast(site, cast(site, strictArgument(site, 0, DATE), TIMESTAMP_NTZ), type);
  if (length < 6 || (length > 6 && type !== TIMESTAMP))
    throw new SinterError(
      "WRONG_NUM_ARGS",
      `${site.name} takes a date, or six fields from the year to the second.`,
      site,
    );
  const [year, month, day, hour, minute, second] = argumentsAs(site, [
    INT,
    INT,
    INT,
    INT,
    INT,
    decimalType(16, 6),
    STRING,
  ]);
  const micros = checked(site, "second", second.type, [second], {
    run: withoutLeapSecond,
    code: "INVALID_FRACTION_OF_SECOND",
    message: "The 60th second can have no fraction, but is {0}.",
  });
  const local = checked(site, "make_time", TOTAL, [daysOfFields(site, [year, month, day]), hour, minute, micros], {
    run: makeLocalTime,
    code: "DATETIME_FIELD_OUT_OF_BOUNDS",
    message: "There is no time with hour {1}, minute {2} and second {3}. Turn ANSI mode off to get NULL.",
  });
  const isLocal = type !== TIMESTAMP || (length === 6 && site.zone === UTC);
  return fitMoment(site, isLocal ? local : converted(site, fromLocal, local, zoneArgument(site, 6)), type);
}

const shifting = (name: string, run: typeof toLocal, summary: string, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [2, 2],
  doc: {
    syntax: "timestamp, zone",
    summary,
    types: "timestamp, string → timestamp",
    example: [`${name}('2024-03-01 12:00:00', 'Asia/Tokyo')`, result],
  },
  bind: (site) =>
    fitMoment(site, converted(site, run, argumentAs(site, 0, TIMESTAMP), zoneArgument(site, 1)), TIMESTAMP),
});

export const TIMES: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["timestampadd"],
    arity: [3, 3],
    doc: {
      syntax: "unit, count, time",
      summary:
        "Adds so many of YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND. Also written `dateadd`.",
      types: "unit, bigint, timestamp or timestamp_ntz → the same type",
      example: ["timestampadd(HOUR, 8, '2024-03-01')", "2024-03-01 08:00:00"],
    },
    bind: addUnits,
  },
  {
    kind: "scalar",
    names: ["timestampdiff"],
    arity: [3, 3],
    doc: {
      syntax: "unit, start, end",
      summary: "The whole units of `timestampadd` from one local time to another. Also written `datediff`.",
      types: "unit, timestamp, timestamp → bigint",
      example: ["timestampdiff(MONTH, '2024-01-15', '2024-03-14')", "1"],
    },
    bind: countUnits,
  },
  {
    kind: "scalar",
    names: ["months_between"],
    arity: [2, 3],
    doc: {
      syntax: "end, start[, rounds]",
      summary:
        "The months from `start` to `end`. A part of a month is counted in 31sts, and by default rounded to 8 digits.",
      types: "timestamp, timestamp, boolean → double",
      example: ["months_between('2024-03-31', '2024-02-29')", "1.0"],
    },
    columnName: withDefaults(3, [true]),
    bind: (site) => {
      const [end, start, rounds = TRUE] = argumentsAs(site, [TIMESTAMP, TIMESTAMP, BOOLEAN]);
      return call(site.name, DOUBLE, [end, start, rounds], { run: monthsBetween, constants: [site.zone] });
    },
  },
  {
    kind: "scalar",
    names: ["time_bucket"],
    arity: [2, 3],
    takesIntervals: true,
    doc: {
      syntax: "size, time[, origin]",
      summary:
        "The start of the time's bucket. One bucket starts at `origin`, which is the local start of 1970 by default.",
      types: "interval, timestamp or timestamp_ntz, a constant of that type → the same type",
      example: ["time_bucket(INTERVAL 15 MINUTES, TIMESTAMP '2024-03-01 14:40:00')", "2024-03-01 14:30:00"],
    },
    bind: bucket,
  },
  {
    kind: "scalar",
    names: ["make_timestamp", "make_timestamp_ntz"],
    arity: [1, 7],
    doc: {
      syntax: "year, month, day, hour, minute, second[, zone]",
      summary:
        "The time, or given only a date, its start. If there is none: an error in ANSI mode, and NULL otherwise.",
      types: "int, int, int, int, int, decimal(16,6), string → timestamp or timestamp_ntz",
      example: ["make_timestamp(2024, 3, 1, 14, 30, 1.5, '+01:00')", "2024-03-01 13:30:01.5"],
    },
    bind: (site) => fromFields(site, site.name === "make_timestamp" ? TIMESTAMP : TIMESTAMP_NTZ),
  },
  {
    kind: "scalar",
    names: ["convert_timezone"],
    arity: [2, 3],
    doc: {
      syntax: "[source, ]target, time",
      summary: "What the clocks of `target` show when those of `source`, or of the query's zone, show this time.",
      types: "string, string, timestamp_ntz → timestamp_ntz",
      example: ["convert_timezone('Europe/Paris', 'Asia/Tokyo', '2024-03-01 12:00:00')", "2024-03-01 20:00:00"],
    },
    columnName: (args, name) => `${name}(${args.length < 3 ? "current_timezone(), " : ""}${args.join(", ")})`,
    bind: (site) => {
      const last = site.args.length - 1;
      const instant = converted(site, fromLocal, argumentAs(site, last, TIMESTAMP_NTZ), zoneArgument(site, last - 2));
      return fitMoment(site, converted(site, toLocal, instant, zoneArgument(site, last - 1)), TIMESTAMP_NTZ);
    },
  },
  shifting("from_utc_timestamp", toLocal, "Moves a timestamp on by the zone's offset.", "2024-03-01 21:00:00"),
  shifting("to_utc_timestamp", fromLocal, "Moves a timestamp back by the zone's offset.", "2024-03-01 03:00:00"),
  {
    kind: "scalar",
    names: ["current_timezone"],
    arity: [0, 0],
    doc: { syntax: "", summary: "The query's time zone.", types: "→ string", example: ["current_timezone()", "UTC"] },
    bind: (site) => literal(site.zone, STRING),
  },
];
