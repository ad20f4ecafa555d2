import { SinterError } from "../../../runtime/errors.js";
import { BIGINT, DATE, type Exact, INT, integerBits, TIMESTAMP, TOTAL } from "../../../runtime/types.js";
import { addMonths, addMonthsToTimestamp, MICROS_PER_DAY } from "../../../runtime/values/calendar.js";
import { multiplyExact, quotientExact } from "../../../runtime/values/exact.js";
import { call, literal, retype } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { isDatetime, typeMismatch } from "../../types/coercion.js";
import { exactly, fitInteger } from "../../types/exact-arithmetic.js";
import type { CallSite, Context } from "../declaration.js";

const OVERFLOW = "ARITHMETIC_OVERFLOW";

/** Spark wraps around at the ends of the date range; sinter raises an error in either mode. */
export const addDays = (context: Context, date: Expression, operator: "+" | "-", days: Expression): Expression =>
  retype(fitInteger({ ...context, mode: "ansi" }, exactly(operator, TOTAL, date, days), INT, OVERFLOW), DATE);

function addInterval(site: CallSite, moment: Expression, interval: Expression, sign: number): Expression {
  if (
    interval.kind !== "literal" ||
    interval.type.kind !== "interval" ||
    !(isDatetime(moment.type) || moment.type.kind === "string" || moment.type.kind === "void")
  ) {
    throw typeMismatch(site, "can add an interval only to a date or a timestamp.");
  }
  const amount = multiplyExact(interval.value as Exact, sign);
  const isDate = moment.type.kind === "date";
  const { unit } = interval.type;
  if (unit === "months" && moment.type.kind !== "string") {
    const run = isDate ? addMonths : addMonthsToTimestamp;
    return call("add_months", isDate ? DATE : TIMESTAMP, [moment, literal(amount, INT)], { run });
  }
  if (unit === "months") throw typeMismatch(site, "cannot add months to a string. Cast it to a date or a timestamp.");
  if (unit === "days" && isDate) return addDays(site, moment, "+", literal(quotientExact(amount, MICROS_PER_DAY), INT));
  const sum = exactly("+", TOTAL, cast(site, moment, TIMESTAMP), literal(amount, BIGINT));
  const result = retype(fitInteger({ ...site, mode: "ansi" }, sum, BIGINT, OVERFLOW), TIMESTAMP);
  return moment.type.kind === "string" ? cast(site, result, moment.type) : result;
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
  const isSwapped = operator === "+" && (site.args[0].type.kind === "interval" || !isTemporal(site.args[0]));
  const [moment, amount] = isSwapped ? [site.args[1], site.args[0]] : site.args;
  if (site.args.every(({ type }) => type.kind === "interval") || (operator === "-" && isDatetime(amount.type))) {
    const message = "An interval as a result is not supported. Use datediff, or subtract unix_seconds or unix_micros.";
    throw new SinterError("UNSUPPORTED_FEATURE", message, site);
  }
  if (amount.type.kind === "interval") return addInterval(site, moment, amount, operator === "+" ? 1 : -1);
  const isDays = amount.type.kind === "void" || [8, 16, 32].includes(integerBits(amount.type));
  if (moment.type.kind === "date" && isDays) return addDays(site, moment, operator, cast(site, amount, INT));
  throw typeMismatch(site, "takes a date with an int or an interval, or a timestamp with an interval.");
}
