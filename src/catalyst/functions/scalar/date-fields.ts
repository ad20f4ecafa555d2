import { quoted, SinterError } from "../../../runtime/errors.js";
import * as fields from "../../../runtime/functions/date-fields.js";
import { formatWithPattern } from "../../../runtime/functions/date-format.js";
import { DATE, DOUBLE, decimalType, INT, STRING, TIMESTAMP_NTZ } from "../../../runtime/types.js";
import { call, nullOf } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { textAsTimestamp } from "../../types/cast.js";
import { argumentAs, constantArgument, timeArgument } from "../../types/coercion.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { localTime, microsAs } from "../../types/zones.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";

/** Reads one field of the site's last argument. */
type FieldReader = (site: CallSite, name: string) => Expression;

const ofDate =
  (run: RuntimeFunction): FieldReader =>
  (site, name) =>
    call(name, INT, [argumentAs(site, site.args.length - 1, DATE)], { run });

const ofTime =
  (run: RuntimeFunction, type = INT): FieldReader =>
  (site, name) => {
    const last = site.args.length - 1;
    const isText = site.args[last].type.kind === "string";
    const moment = isText ? textAsTimestamp(site, site.args[last], true) : timeArgument(site, last);
    return call(name, type, [localTime(site, moment)], { run });
  };

const EXTRACTED: readonly (readonly [spellings: readonly string[], read: FieldReader])[] = [
  [["year", "y", "years", "yr", "yrs"], ofDate(fields.yearOf)],
  [["yearofweek"], ofDate(fields.yearOfWeek)],
  [["quarter", "qtr"], ofDate(fields.quarterOf)],
  [["month", "mon", "mons", "months"], ofDate(fields.monthOf)],
  [["week", "w", "weeks"], ofDate(fields.weekOfYear)],
  [["day", "d", "days"], ofDate(fields.dayOfMonth)],
  [["dayofweek", "dow"], ofDate(fields.dayOfWeek)],
  [["dayofweek_iso", "dow_iso"], ofDate(fields.isoDayOfWeek)],
  [["doy"], ofDate(fields.dayOfYear)],
  [["hour", "h", "hours", "hr", "hrs"], ofTime(fields.hourOf)],
  [["minute", "m", "min", "mins", "minutes"], ofTime(fields.minuteOf)],
  [["second", "s", "sec", "seconds", "secs"], ofTime(fields.microsOfMinute, decimalType(8, 6))],
];

const fieldNames = (): string => EXTRACTED.map(([[name]]) => name.toUpperCase()).join(", ");

function extract(site: CallSite): Expression {
  const field = constantArgument(site, 0, STRING) as string | null;
  if (field === null) return regardlessOf(site.args, nullOf(DOUBLE));
  const found = EXTRACTED.find(([spellings]) => spellings.includes(field.toLowerCase()));
  if (found) return found[1](site, found[0][0]);
  throw new SinterError("INVALID_EXTRACT_FIELD", `${quoted(field)} is not a field. Use one of ${fieldNames()}.`, site);
}

const dateField = (
  names: readonly string[],
  summary: string,
  run: RuntimeFunction,
  result: string,
): ScalarDeclaration => ({
  kind: "scalar",
  names,
  arity: [1, 1],
  doc: { syntax: "date", summary, types: "date → int", example: [`${names[0]}(DATE '2024-03-01')`, result] },
  bind: (site) => ofDate(run)(site, names[0]),
});

const timeField = (name: string, summary: string, run: RuntimeFunction, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [1, 1],
  doc: {
    syntax: "timestamp",
    summary,
    types: "timestamp → int",
    example: [`${name}('2024-03-01 14:30:59.9')`, result],
  },
  bind: (site) => ofTime(run)(site, name),
});

const nameField = (name: string, field: string, pattern: string, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [1, 1],
  doc: {
    syntax: "date",
    summary: `The first three letters of the ${field}, in English.`,
    types: "date → string",
    example: [`${name}(DATE '2024-03-01')`, result],
  },
  bind: (site) =>
    call(name, STRING, [microsAs(site, argumentAs(site, 0, DATE), TIMESTAMP_NTZ)], {
      run: formatWithPattern,
      constants: [pattern],
    }),
});

export const DATE_FIELDS: readonly ScalarDeclaration[] = [
  dateField(["year"], "The year.", fields.yearOf, "2024"),
  dateField(["quarter"], "The quarter, from 1 to 4.", fields.quarterOf, "1"),
  dateField(["month"], "The month, from 1 to 12.", fields.monthOf, "3"),
  dateField(["weekofyear"], "The ISO week, which starts on Monday.", fields.weekOfYear, "9"),
  dateField(["day", "dayofmonth"], "The day of the month.", fields.dayOfMonth, "1"),
  dateField(["dayofyear"], "The day of the year, from 1.", fields.dayOfYear, "61"),
  dateField(["dayofweek"], "From 1 for Sunday to 7 for Saturday.", fields.dayOfWeek, "6"),
  dateField(["weekday"], "From 0 for Monday to 6 for Sunday.", fields.weekday, "4"),
  nameField("monthname", "month", "MMM", "Mar"),
  nameField("dayname", "day of the week", "EEE", "Fri"),
  timeField("hour", "The hour, from 0 to 23.", fields.hourOf, "14"),
  timeField("minute", "The minute of the hour.", fields.minuteOf, "30"),
  timeField("second", "The whole seconds of the minute.", fields.secondOf, "59"),
  {
    kind: "scalar",
    names: ["extract", "date_part", "datepart"],
    arity: [2, 2],
    doc: {
      syntax: "extract(field FROM moment), date_part(field, moment)",
      summary: `One of ${fieldNames()}.`,
      types: "date or timestamp → int, or decimal(8,6) for SECOND",
      example: ["extract(SECOND FROM TIMESTAMP '2024-03-01 14:30:59.9')", "59.900000"],
    },
    columnName: (args, name) => `${name}(${args.join(name === "extract" ? " FROM " : ", ")})`,
    bind: extract,
  },
];
