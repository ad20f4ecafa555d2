import { SinterError } from "../../../runtime/errors.js";
import { formatWithPattern } from "../../../runtime/functions/date-format.js";
import { parseWithPattern, patternReader } from "../../../runtime/functions/date-parse.js";
import { patternParts } from "../../../runtime/functions/date-pattern.js";
import { BIGINT, DATE, isNumeric, STRING, TIMESTAMP } from "../../../runtime/types.js";
import { quotientExact } from "../../../runtime/values/exact.js";
import { call, literal } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { argumentAs, isDatetime, strictArgument } from "../../types/coercion.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { withDefaults } from "./simple.js";

const DEFAULT_PATTERN = "yyyy-MM-dd HH:mm:ss";

/** The second argument. A constant is checked now, so that an error in it points into the query. */
function patternArgument(site: CallSite, check: (pattern: string) => unknown): Expression {
  const pattern = site.args.length < 2 ? literal(DEFAULT_PATTERN, STRING) : argumentAs(site, 1, STRING);
  try {
    if (pattern.kind === "literal" && typeof pattern.value === "string") check(pattern.value);
  } catch (error) {
    throw error instanceof SinterError ? new SinterError(error.code, error.reason, site) : error;
  }
  return pattern;
}

/** The first argument as a timestamp. The pattern matters only if that is a string. */
function readTimestamp(site: CallSite): Expression {
  if (isDatetime(site.args[0].type)) return regardlessOf(site.args.slice(1), cast(site, site.args[0], TIMESTAMP));
  const pattern = patternArgument(site, patternReader);
  return checked(site, "to_timestamp", TIMESTAMP, [argumentAs(site, 0, STRING), pattern], {
    run: parseWithPattern,
    throws: pattern.kind !== "literal",
    code: "CANNOT_PARSE_TIMESTAMP",
    message: "{0} is not a time in the pattern {1}. Turn ANSI mode off to get NULL.",
  });
}

/** Without a pattern these are casts, but other types than the moments go by way of their text. */
const castArgument = (site: CallSite, keeps: boolean): Expression =>
  keeps || isDatetime(site.args[0].type) ? site.args[0] : argumentAs(site, 0, STRING);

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
      summary:
        "As text. The letters are y (year), M (month), d (day), E (day of the week), H (hour), m (minute), s (second) " +
        "and S (fraction). Repeat one for more digits or a longer name, and put other letters in single quotes.",
      types: "timestamp, string → string",
      example: ["date_format(DATE '2024-03-01', 'EEE d MMM yyyy')", "Fri 1 Mar 2024"],
    },
    bind: (site) => {
      const args = [argumentAs(site, 0, TIMESTAMP), patternArgument(site, patternParts)];
      return call("date_format", STRING, args, { run: formatWithPattern, throws: args[1].kind !== "literal" });
    },
  },
  {
    kind: "scalar",
    names: ["to_date"],
    arity: [1, 2],
    doc: {
      syntax: "text[, pattern]",
      summary: "Reads a date as CAST does, or by a pattern of `date_format` without E.",
      types: "string, string → date",
      example: ["to_date('01/03/2024', 'dd/MM/yyyy')", "2024-03-01"],
    },
    bind: (site) => cast(site, site.args.length === 2 ? readTimestamp(site) : castArgument(site, false), DATE),
  },
  {
    kind: "scalar",
    names: ["to_timestamp"],
    arity: [1, 2],
    doc: {
      syntax: "text[, pattern]",
      summary: "Reads a timestamp as CAST does, or by a pattern of `date_format` without E.",
      types: "string, string → timestamp",
      example: ["to_timestamp('2024-03-01T14:30')", "2024-03-01 14:30:00"],
    },
    bind: (site) =>
      site.args.length === 2
        ? readTimestamp(site)
        : cast(site, castArgument(site, isNumeric(site.args[0].type)), TIMESTAMP),
  },
  {
    kind: "scalar",
    names: ["unix_timestamp"],
    arity: [0, 2],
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
