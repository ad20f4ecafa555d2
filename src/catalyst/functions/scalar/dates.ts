import { SinterError } from "../../../runtime/errors.js";
import { floorTo, lastDay, makeDate, nextDay, truncateDate, unitCalled } from "../../../runtime/functions/dates.js";
import { floorInZone, truncateTimestamp } from "../../../runtime/functions/zoned.js";
import { DATE, INT, STRING, TIMESTAMP, TOTAL, UTC } from "../../../runtime/types.js";
import { call, int, isNotNull, literal, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { constantValue } from "../../expressions/fold.js";
import { cast } from "../../types/cast.js";
import { argumentAs, argumentsAs, strictArgument } from "../../types/coercion.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { dayArithmetic, fitMoment, isDayCount, shiftMonths } from "./datetime-arithmetic.js";
import { simple } from "./simple.js";

/** Outside ANSI mode, Spark takes a string only if it is a constant. */
function dayCount(site: CallSite): Expression {
  const days = site.args[1];
  if (days.type.kind === "string" && site.mode !== "legacy") return cast(site, days, INT);
  if (days.type.kind !== "string" || constantValue(days) === undefined) return strictArgument(site, 1, INT, isDayCount);
  const count = constantValue(cast({ ...site, mode: "try" }, days, INT));
  if (typeof count === "number") return int(count);
  throw new SinterError("SECOND_FUNCTION_ARGUMENT_NOT_INTEGER", `${site.name} needs a whole number of days.`, site);
}

const dayShift = (
  names: readonly string[],
  operator: "+" | "-",
  direction: string,
  result: string,
): ScalarDeclaration => ({
  kind: "scalar",
  names,
  arity: [2, 2],
  doc: {
    syntax: "date, days",
    summary: `The date so many days ${direction}.`,
    types: "date, int → date",
    example: [`${names[0]}('2024-03-01', 1)`, result],
  },
  columnName: (args) => `${names[0]}(${args.join(", ")})`,
  bind: (site) => {
    const days = dayCount(site);
    return dayArithmetic(operator, DATE, [argumentAs(site, 0, DATE), days]);
  },
});

/**
 * With an unknown unit Spark gives NULL without evaluating the moment, which shows if that can fail. So the unit is
 * first tried on a constant.
 */
function truncation(site: CallSite, moment: Expression, startOf: (moment: Expression) => Expression): Expression {
  const start = fitMoment(site, startOf(moment), moment.type);
  return moment.fallible ? when(isNotNull(startOf(literal(0, moment.type))), start) : start;
}

export const daysOfFields = (site: CallSite, fields: readonly Expression[]): Expression =>
  checked(site, "make_date", TOTAL, fields, {
    run: makeDate,
    code: "DATETIME_FIELD_OUT_OF_BOUNDS",
    message: "There is no date with year {0}, month {1} and day {2}. Turn ANSI mode off to get NULL.",
  });

function truncateTime(site: CallSite): Expression {
  const [unit, timestamp] = argumentsAs(site, [STRING, TIMESTAMP]);
  const step = unit.kind === "literal" && unit.value !== null && unitCalled(unit.value as string)?.micros;
  const constants = site.zone === UTC ? [] : [site.zone];
  return truncation(site, timestamp, (moment) =>
    step
      ? call("floor_to", TOTAL, [moment, literal(step, TOTAL)], {
          run: site.zone === UTC ? floorTo : floorInZone,
          constants,
        })
      : call("date_trunc", TOTAL, [unit, moment], { run: truncateTimestamp, constants, returnsNull: true }),
  );
}

export const DATES: readonly ScalarDeclaration[] = [
  dayShift(["date_add", "dateadd"], "+", "later", "2024-03-02"),
  dayShift(["date_sub"], "-", "earlier", "2024-02-29"),
  {
    kind: "scalar",
    names: ["datediff", "date_diff"],
    arity: [2, 2],
    doc: {
      syntax: "end, start",
      summary: "The days from `start` to `end`.",
      types: "date, date → int",
      example: ["datediff('2024-03-01', '2024-02-01')", "29"],
    },
    bind: (site) => dayArithmetic("-", INT, argumentsAs(site, [DATE])),
  },
  {
    kind: "scalar",
    names: ["add_months"],
    arity: [2, 2],
    doc: {
      syntax: "date, months",
      summary: "The same day so many months later, or the last day of a shorter month.",
      types: "date, int → date",
      example: ["add_months('2024-01-31', 1)", "2024-02-29"],
    },
    bind: (site) => shiftMonths(site, argumentAs(site, 0, DATE), argumentAs(site, 1, INT)),
  },
  simple({
    names: ["last_day"],
    syntax: "date",
    summary: "The last day of the month.",
    example: ["last_day('2024-02-10')", "2024-02-29"],
    takes: [DATE],
    gives: DATE,
    run: lastDay,
  }),
  {
    kind: "scalar",
    names: ["make_date"],
    arity: [3, 3],
    doc: {
      syntax: "year, month, day",
      summary: "The date. If there is none: an error in ANSI mode, and NULL otherwise.",
      types: "int, int, int → date",
      example: ["make_date(2024, 3, 1)", "2024-03-01"],
    },
    bind: (site) => fitMoment(site, daysOfFields(site, argumentsAs(site, [INT])), DATE),
  },
  {
    kind: "scalar",
    names: ["next_day"],
    arity: [2, 2],
    doc: {
      syntax: "date, weekday",
      summary: "The first later date on a day such as 'Monday', 'Mon' or 'Mo'. Another name is an error in ANSI mode.",
      types: "date, string → date",
      example: ["next_day('2024-03-01', 'Mon')", "2024-03-04"],
    },
    bind: (site) =>
      checked(site, "next_day", DATE, argumentsAs(site, [DATE, STRING]), {
        run: nextDay,
        code: "ILLEGAL_DAY_OF_WEEK",
        message: "{1} is not a day of the week.",
      }),
  },
  {
    kind: "scalar",
    names: ["trunc"],
    arity: [2, 2],
    doc: {
      syntax: "date, unit",
      summary: "The first day of the 'year', 'quarter', 'month' or 'week' (Monday).",
      types: "date, string → date",
      nulls: "Also NULL for any other unit.",
      example: ["trunc('2024-05-17', 'quarter')", "2024-04-01"],
    },
    bind: (site) => {
      const [date, unit] = argumentsAs(site, [DATE, STRING]);
      return truncation(site, date, (day) =>
        call("trunc", TOTAL, [day, unit], { run: truncateDate, returnsNull: true }),
      );
    },
  },
  {
    kind: "scalar",
    names: ["date_trunc"],
    arity: [2, 2],
    doc: {
      syntax: "unit, timestamp",
      summary:
        "The start of a unit of `trunc`, or of the 'day', 'hour', 'minute', 'second', 'millisecond' or 'microsecond'.",
      types: "string, timestamp → timestamp",
      nulls: "Also NULL for any other unit.",
      example: ["date_trunc('hour', '2024-05-17 14:30:00')", "2024-05-17 14:00:00"],
    },
    bind: truncateTime,
  },
];
