import {
  BIGINT,
  DATE,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  isNumeric,
  isTime,
  TIMESTAMP,
  TOTAL,
} from "../../../runtime/types.js";
import { evenQuotient, floorDivide } from "../../../runtime/values/exact.js";
import { call, retype } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { argumentAs, strictArgument } from "../../types/coercion.js";
import { asDecimalType } from "../../types/decimal.js";
import { exactly, tenTo } from "../../types/exact-arithmetic.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { fitMoment } from "./datetime-arithmetic.js";

/** An integer or decimal count of units of 10^`digits` microseconds, as a timestamp. */
export function fromUnits(site: CallSite, count: Expression, digits: number): Expression {
  const shift = digits - asDecimalType(count.type).scale;
  const micros =
    shift >= 0
      ? exactly("*", TOTAL, count, tenTo(shift))
      : checked(site, "micros", TOTAL, [count, tenTo(-shift)], {
          run: evenQuotient,
          always: true,
          code: "NUMERIC_VALUE_OUT_OF_RANGE",
          message: "{0} seconds is not a whole number of microseconds. Round it to 6 digits.",
        });
  return fitMoment(site, micros, TIMESTAMP, "DATETIME_OVERFLOW");
}

function fromSeconds(site: CallSite): Expression {
  const { type } = site.args[0];
  const seconds = strictArgument(site, 0, isNumeric(type) ? type : DOUBLE);
  return isFloating(seconds.type) ? cast({ ...site, mode: "legacy" }, seconds, TIMESTAMP) : fromUnits(site, seconds, 6);
}

const sinceEpoch = (name: string, unit: string, micros: number): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [1, 1],
  doc: {
    syntax: "timestamp",
    summary: `The ${unit} since 1970, rounded down.`,
    types: "timestamp → bigint",
    example: [`${name}(TIMESTAMP '1970-01-01 00:01:00')`, String(60_000_000 / micros)],
  },
  bind: (site) => {
    const moment = isTime(site.args[0].type) ? site.args[0] : strictArgument(site, 0, TIMESTAMP);
    return micros === 1
      ? retype(moment, BIGINT)
      : call(name, BIGINT, [moment], { run: floorDivide, constants: [micros] });
  },
});

const afterEpoch = (name: string, unit: string, digits: number, result: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [1, 1],
  doc: {
    syntax: unit,
    summary: `The timestamp so many ${unit} after the start of 1970.`,
    types: "integer → timestamp",
    example: [`${name}(1500)`, result],
  },
  bind: (site) => fromUnits(site, strictArgument(site, 0, BIGINT, isIntegral), digits),
});

export const EPOCH: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["unix_date"],
    arity: [1, 1],
    doc: {
      syntax: "date",
      summary: "The days since 1970. This is how a date becomes the x of a regression.",
      types: "date → int",
      example: ["unix_date(DATE '1970-02-01')", "31"],
    },
    bind: (site) => retype(strictArgument(site, 0, DATE), INT),
  },
  sinceEpoch("unix_seconds", "seconds", 1_000_000),
  sinceEpoch("unix_millis", "milliseconds", 1000),
  sinceEpoch("unix_micros", "microseconds", 1),
  {
    kind: "scalar",
    names: ["timestamp_seconds"],
    arity: [1, 1],
    doc: {
      syntax: "seconds",
      summary: "The timestamp so many seconds after the start of 1970.",
      types: "numeric → timestamp",
      nulls: "Also NULL for NaN and the infinities.",
      example: ["timestamp_seconds(1.5)", "1970-01-01 00:00:01.5"],
    },
    bind: fromSeconds,
  },
  afterEpoch("timestamp_millis", "milliseconds", 3, "1970-01-01 00:00:01.5"),
  afterEpoch("timestamp_micros", "microseconds", 0, "1970-01-01 00:00:00.0015"),
  {
    kind: "scalar",
    names: ["date_from_unix_date"],
    arity: [1, 1],
    doc: {
      syntax: "days",
      summary: "The date so many days after the start of 1970.",
      types: "int → date",
      example: ["date_from_unix_date(31)", "1970-02-01"],
    },
    bind: (site) => retype(argumentAs(site, 0, INT), DATE),
  },
];
