import { SinterError } from "../../../runtime/errors.js";
import { formatWithPattern } from "../../../runtime/functions/date-format.js";
import { parseWithPattern, patternReader } from "../../../runtime/functions/date-parse.js";
import { patternParts } from "../../../runtime/functions/date-pattern.js";
import {
  BIGINT,
  DATE,
  type DataType,
  inZone,
  isDatetime,
  isNumeric,
  isTime,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../runtime/types.js";
import { quotientExact } from "../../../runtime/values/exact.js";
import { call, literal, retype } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { argumentAs, checkConstant, strictArgument } from "../../types/coercion.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { checked, lenientIfTry } from "../checked.js";
import type { CallSite, Documentation, ScalarDeclaration } from "../declaration.js";
import { fromUnits } from "./epoch.js";
import { withDefaults } from "./simple.js";

const DEFAULT_PATTERN = "yyyy-MM-dd HH:mm:ss";

const patternArgument = (site: CallSite): Expression =>
  site.args.length < 2 ? literal(DEFAULT_PATTERN, STRING) : argumentAs(site, 1, STRING);

function writeTimestamp(site: CallSite, instant: Expression): Expression {
  const pattern = patternArgument(site);
  const throws = !checkConstant(site, pattern, patternParts);
  return call("date_format", STRING, [instant, pattern], { run: formatWithPattern, constants: [site.zone], throws });
}

/** The first argument as a time. The pattern matters only if that is a string, and a time is taken as it stands. */
function readTimestamp(site: CallSite, type = TIMESTAMP): Expression {
  const [value, ...rest] = site.args;
  if (isDatetime(value.type))
    return regardlessOf(rest, isTime(value.type) ? retype(value, type) : cast(site, value, type));
  const pattern = patternArgument(site);
  return checked(site, "to_timestamp", type, [argumentAs(site, 0, STRING), pattern], {
    run: parseWithPattern,
    constants: [inZone(type, site.zone)],
    throws: !checkConstant(site, pattern, patternReader),
    code: "CANNOT_PARSE_TIMESTAMP",
    message: "{0} is not a time in the pattern {1}. Turn ANSI mode off to get NULL.",
  });
}

function reading(given: CallSite, type: DataType): Expression {
  const site = lenientIfTry(given);
  if (site.args.length === 2) return cast(site, readTimestamp(site, isTime(type) ? type : TIMESTAMP), type);
  // Without a pattern it is a cast. Any value but a date, a time, or a number of seconds is first cast to text.
  const [value] = site.args;
  const isKept = isDatetime(value.type) || (type === TIMESTAMP && isNumeric(value.type));
  return cast(site, isKept ? value : argumentAs(site, 0, STRING), type);
}

const reader = (names: readonly string[], type: DataType, example: Documentation["example"]): ScalarDeclaration => ({
  kind: "scalar",
  names,
  arity: [1, 2],
  doc: {
    syntax: "text[, pattern]",
    summary: `Reads a ${type.kind} as CAST does, or by a [pattern](sql.md#date-patterns).`,
    types: `string, string → ${type.kind}`,
    example,
  },
  bind: (site) => reading(site, type),
});

function unixTimestamp(site: CallSite): Expression {
  if (site.args.length === 0) {
    throw new SinterError("UNSUPPORTED_FEATURE", "Queries cannot read the clock. Pass the time as a parameter.", site);
  }
  if (!isDatetime(site.args[0].type)) strictArgument(site, 0, STRING);
  if (site.args.length === 2) strictArgument(site, 1, STRING);
  return call("unix_timestamp", BIGINT, [readTimestamp(site)], { run: quotientExact, constants: [1_000_000] });
}

export const DATE_TEXT: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["date_format"],
    arity: [2, 2],
    doc: {
      syntax: "timestamp, pattern",
      summary: "As text, by a [pattern](sql.md#date-patterns).",
      types: "timestamp, string → string",
      example: ["date_format(DATE '2024-03-01', 'EEE d MMM yyyy')", "Fri 1 Mar 2024"],
    },
    bind: (site) => writeTimestamp(site, argumentAs(site, 0, TIMESTAMP)),
  },
  {
    kind: "scalar",
    names: ["from_unixtime"],
    arity: [1, 2],
    doc: {
      syntax: "seconds[, pattern]",
      summary: `The time so many seconds after the start of 1970, as text. The pattern is '${DEFAULT_PATTERN}' by default.`,
      types: "bigint, string → string",
      example: ["from_unixtime(86400)", "1970-01-02 00:00:00"],
    },
    columnName: withDefaults(2, [DEFAULT_PATTERN]),
    bind: (site) => writeTimestamp(site, fromUnits(site, argumentAs(site, 0, BIGINT), 6)),
  },
  reader(["to_date", "try_to_date"], DATE, ["to_date('01/03/2024', 'dd/MM/yyyy')", "2024-03-01"]),
  reader(["to_timestamp", "try_to_timestamp"], TIMESTAMP, ["to_timestamp('2024-03-01T14:30')", "2024-03-01 14:30:00"]),
  reader(["to_timestamp_ntz"], TIMESTAMP_NTZ, ["to_timestamp_ntz('2:30 PM', 'h:mm a')", "1970-01-01 14:30:00"]),
  {
    kind: "scalar",
    names: ["unix_timestamp"],
    arity: [0, 2],
    castsText: (argumentCount) => argumentCount === 1,
    doc: {
      syntax: "moment[, pattern]",
      summary: `The seconds since 1970, rounded towards zero. Text is read by the pattern, or else by '${DEFAULT_PATTERN}'.`,
      types: "date, timestamp or string, string → bigint",
      example: ["unix_timestamp('1970-01-02 00:00:00')", "86400"],
    },
    columnName: withDefaults(2, [DEFAULT_PATTERN]),
    bind: unixTimestamp,
  },
];
