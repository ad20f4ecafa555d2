import type { ErrorCode } from "../../../runtime/codes/catalogue.js";
import { addMonthsInZone, addTimeInZone } from "../../../runtime/functions/zoned.js";
import {
  BIGINT,
  DATE,
  type DataType,
  type Exact,
  INT,
  integerBits,
  isDatetime,
  isTime,
  TIMESTAMP,
  TOTAL,
  UTC,
} from "../../../runtime/types.js";
import { addMonths, addMonthsToTimestamp, MICROS_PER_DAY } from "../../../runtime/values/calendar.js";
import { fitBits, multiplyExact, quotientExact } from "../../../runtime/values/exact.js";
import { call, int, literal, nullOf, operate } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { typeMismatch, unsupportedInterval } from "../../types/coercion.js";
import { exactly } from "../../types/exact-arithmetic.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { zoneOf } from "../../types/zones.js";
import { checked } from "../checked.js";
import type { CallSite, Context } from "../declaration.js";

/** Days or microseconds as a date or a timestamp. Beyond its range that is an error, outside ANSI mode too. */
export const fitMoment = (
  context: Context,
  value: Expression,
  type: DataType,
  code: ErrorCode = "ARITHMETIC_OVERFLOW",
): Expression =>
  checked(context, "cast", type, [value], {
    run: fitBits,
    constants: [type.kind === "date" ? 32 : 64],
    shortcut: type.kind === "date" ? undefined : "same",
    always: context.mode !== "try",
    code,
    message: `The result is beyond the range of a ${type.kind}.`,
  });

/** Wraps around at 32 bits in either mode, as Spark's date arithmetic does. */
export const dayArithmetic = (operator: "+" | "-", type: DataType, operands: readonly Expression[]): Expression =>
  operate("|", type, [operate(operator, BIGINT, operands), int(0)]);

export const isDayCount = (type: DataType): boolean => [8, 16, 32].includes(integerBits(type));

/** Spark names a date plus or minus days after the function that does the same. */
export const dayShiftName = (
  name: string,
  args: readonly string[],
  [date, days]: readonly DataType[],
): string | undefined => (days && date.kind === "date" && isDayCount(days) ? `${name}(${args.join(", ")})` : undefined);

/** A date or a time, so many months later. */
export function shiftMonths(context: Context, moment: Expression, months: Expression, code?: ErrorCode): Expression {
  const zone = zoneOf(context, moment.type);
  const run = moment.type.kind === "date" ? addMonths : zone === UTC ? addMonthsToTimestamp : addMonthsInZone;
  const constants = zone === UTC ? [] : [zone];
  return fitMoment(context, call("add_months", TOTAL, [moment, months], { run, constants }), moment.type, code);
}

/** A time, so many microseconds later. */
export function shiftTime(context: Context, time: Expression, micros: Expression, code?: ErrorCode): Expression {
  const zone = zoneOf(context, time.type);
  const sum =
    zone === UTC
      ? exactly("+", TOTAL, time, micros)
      : call("add_time", TOTAL, [time, micros], { run: addTimeInZone, constants: [zone] });
  return fitMoment(context, sum, time.type, code);
}

function addInterval(site: CallSite, moment: Expression, interval: Expression, sign: number): Expression {
  if (interval.kind !== "literal" || interval.type.kind !== "interval" || moment.type.kind === "void") {
    throw unsupportedInterval(site);
  }
  const { unit } = interval.type;
  if (!isDatetime(moment.type) && (moment.type.kind !== "string" || unit === "months")) {
    throw typeMismatch(site, "can add this interval only to a date or a timestamp. Add a CAST.");
  }
  const amount = multiplyExact(interval.value as Exact, sign);
  if (unit === "months") return shiftMonths(site, moment, literal(amount, INT));
  if (unit === "days" && moment.type.kind === "date") {
    return dayArithmetic("+", DATE, [moment, literal(quotientExact(amount, MICROS_PER_DAY), INT)]);
  }
  const sum = shiftTime(site, isTime(moment.type) ? moment : cast(site, moment, TIMESTAMP), literal(amount, BIGINT));
  return moment.type.kind === "string" ? cast(site, sum, moment.type) : sum;
}

/** `+` and `-` where an operand is a date, a timestamp or an interval; undefined for other operands. */
export function datetimeArithmetic(site: CallSite, operator: "+" | "-"): Expression | undefined {
  const isTemporal = ({ type }: Expression): boolean => isDatetime(type) || type.kind === "interval";
  if (!site.args.some(isTemporal)) return undefined;
  if (site.args.length === 1) {
    const [value] = site.args;
    const isInterval = value.kind === "literal" && value.type.kind === "interval";
    return isInterval ? literal(multiplyExact(value.value as Exact, -1), value.type) : undefined;
  }
  const isSwapped = operator === "+" && (site.args[0].type.kind === "interval" || isDatetime(site.args[1].type));
  const [moment, amount] = isSwapped ? [site.args[1], site.args[0]] : site.args;
  if (site.args.every(({ type }) => type.kind === "interval")) throw unsupportedInterval(site);
  if (amount.type.kind === "interval") return addInterval(site, moment, amount, operator === "+" ? 1 : -1);
  const mayBeMoment = ({ type }: Expression): boolean => isDatetime(type) || ["string", "void"].includes(type.kind);
  if (operator === "-" && site.args.every(mayBeMoment)) throw unsupportedInterval(site);
  // Spark takes a bare NULL for an interval of hours.
  if (amount.type.kind === "void")
    return regardlessOf(site.args, nullOf(isTime(moment.type) ? moment.type : TIMESTAMP));
  if (moment.type.kind === "date" && isDayCount(amount.type)) return dayArithmetic(operator, DATE, [moment, amount]);
  throw typeMismatch(site, "takes a date with an int or an interval, or a timestamp with an interval.");
}
