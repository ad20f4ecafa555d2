import { SinterError } from "../../runtime/errors.js";
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  integerBits,
  inZone,
  isDatetime,
  isExact,
  isFloating,
  isIntegral,
  isNumeric,
  isTime,
  STRING,
  sameType,
  TIMESTAMP,
  TINYINT,
  TOTAL,
  typeName,
} from "../../runtime/types.js";
import { timestampToDate } from "../../runtime/values/calendar.js";
import * as casts from "../../runtime/values/casts.js";
import { floorDivide, quotientExact } from "../../runtime/values/exact.js";
import { formatValue } from "../../runtime/values/format.js";
import {
  parseBoolean,
  parseDecimal,
  parseDouble,
  parseFloat32,
  parseInteger,
} from "../../runtime/values/parse-number.js";
import { parseDate, textToTimestamp } from "../../runtime/values/parse-time.js";
import { call, double, literal, nullOf, operate, retype } from "../expressions/build.js";
import { type Expression, node, type RuntimeFunction } from "../expressions/expression.js";
import { checked } from "../functions/checked.js";
import type { Context } from "../functions/declaration.js";
import { arrayOf, elementsOf } from "./array.js";
import { asDecimalType, wholeDigits } from "./decimal.js";
import { exactly, fitDecimal, fitInteger, rescale, tenTo } from "./exact-arithmetic.js";
import { regardlessOf } from "./unevaluated.js";
import { localTime, microsAs } from "./zones.js";

const REMEDY = "Use try_cast, or turn ANSI mode off, to get NULL.";

/** Spark's CAST. A pair of types that it does not allow is a DATATYPE_MISMATCH. */
export function cast(context: Context, value: Expression, to: DataType): Expression {
  const from = value.type;
  if (sameType(from, to)) return value;
  if (from.kind === "void") return regardlessOf([value], nullOf(to));
  if (from.kind === "interval" || to.kind === "interval") throw unsupportedCast(context, from, to);
  const result = convert(context, value, to);
  if (result) return result;
  const hint = from.kind === "date" && isNumeric(to) ? " unix_date gives a date's days since 1970." : "";
  throw new SinterError("DATATYPE_MISMATCH", `Cannot cast ${typeName(from)} to ${typeName(to)}.${hint}`, context);
}

const unsupportedCast = (context: Context, from: DataType, to: DataType): SinterError =>
  new SinterError("UNSUPPORTED_FEATURE", `Casting ${typeName(from)} to ${typeName(to)} is not supported.`, context);

/**
 * Casts an array's elements. An array that the query spells out takes any cast. Any other takes only a cast to text, or
 * one that changes no value.
 */
function castElements(context: Context, value: Expression, from: DataType, to: DataType): Expression {
  const sample = node({ kind: "input", index: 0, type: from, nullable: true, args: [] });
  const converted = cast(context, sample, to);
  const elements = elementsOf(value);
  if (elements) {
    return arrayOf(
      elements.map((element) => cast(context, element, to)),
      to,
    );
  }
  if (to.kind === "string") {
    const constants = [inZone(from, context.zone), context.mode === "legacy"];
    return call("cast", arrayType(to), [value], { run: casts.formatElements, constants });
  }
  if (from.kind === "void" || (isRetyped(converted) && converted.args[0] === sample))
    return retype(value, arrayType(to));
  throw unsupportedCast(context, value.type, arrayType(to));
}

const isRetyped = (value: Expression): boolean =>
  value.kind === "call" && "operator" in value.operation && value.operation.operator === "same";

function convert(context: Context, value: Expression, to: DataType): Expression | undefined {
  const from = value.type;
  if (from.kind === "array" && to.kind === "array") return castElements(context, value, from.element, to.element);
  if (to.kind === "string") return toText(context, value);
  if (from.kind === "string") return fromText(context, value, to);
  if (from.kind === "boolean") return fromBoolean(context, value, to);
  if (isDatetime(from) && isTime(to)) {
    const micros = microsAs(context, value, to);
    const strict: Context = context.mode === "try" ? context : { ...context, mode: "ansi" };
    return retype(micros === value ? value : fitInteger(strict, retype(micros, TOTAL), BIGINT, "CAST_OVERFLOW"), to);
  }
  if (isTime(from) && to.kind === "date")
    return call("cast", to, [localTime(context, value)], { run: timestampToDate });
  if (from.kind === "timestamp") return fromTimestamp(context, value, to);
  if (from.kind === "date") {
    return context.mode === "legacy" && (isNumeric(to) || to.kind === "boolean")
      ? regardlessOf([value], nullOf(to))
      : undefined;
  }
  if (!isNumeric(from)) return undefined;
  if (to.kind === "boolean") return operate("!==", BOOLEAN, [value, literal(0, from)], "!=");
  return isFloating(from) ? fromFloating(context, value, to) : fromExact(context, value, to);
}

function toText(context: Context, value: Expression): Expression {
  const { type } = value;
  const differs = context.mode === "legacy" && (type.kind === "decimal" || type.kind === "array");
  return call("cast", STRING, [value], {
    run: differs ? casts.formatLegacyValue : formatValue,
    constants: [inZone(type, context.zone)],
  });
}

/** Spark reads a few words as dates, but only in a constant. */
function namedMoment(context: Context, value: Expression, to: DataType): Expression | undefined {
  const word = value.kind === "literal" ? String(value.value).trim().toLowerCase() : "";
  if (!["now", "today", "yesterday", "tomorrow"].includes(word)) return word === "epoch" ? literal(0, to) : undefined;
  throw new SinterError("UNSUPPORTED_FEATURE", "Queries cannot read the clock. Pass the time as a parameter.", context);
}

/** With `ignoresDate`, the caller reads only the time of day, so the text needs no date. */
export const textAsTimestamp = (
  context: Context,
  value: Expression,
  ignoresDate: boolean,
  to = TIMESTAMP,
): Expression =>
  namedMoment(context, value, to) ??
  checked(context, "cast", to, [value], {
    run: textToTimestamp,
    constants: [ignoresDate, inZone(to, context.zone)],
    throws: !ignoresDate,
    code: "CAST_INVALID_INPUT",
    message: `{0} is not a valid ${to.kind}. ${REMEDY}`,
  });

function fromText(context: Context, value: Expression, to: DataType): Expression | undefined {
  const parse = (type: DataType, run: RuntimeFunction, constants: readonly (number | boolean)[] = []): Expression =>
    checked(context, "cast", type, [value], {
      run,
      constants,
      code: "CAST_INVALID_INPUT",
      message: `{0} is not a valid ${typeName(to)}. ${REMEDY}`,
    });
  if (isIntegral(to)) return parse(to, parseInteger, [integerBits(to), context.mode === "legacy"]);
  if (isFloating(to)) return parse(to, to.kind === "float" ? parseFloat32 : parseDouble);
  switch (to.kind) {
    case "boolean":
      return parse(to, parseBoolean);
    case "date":
      return namedMoment(context, value, to) ?? parse(to, parseDate);
    case "timestamp":
    case "timestamp_ntz":
      return textAsTimestamp(context, value, false, to);
    case "decimal": {
      const numeral = checked(context, "numeral", STRING, [parse(STRING, casts.numeralText)], {
        run: casts.supportedNumeral,
        code: "NUMERIC_OUT_OF_SUPPORTED_RANGE",
        message: `{0} has more than 38 digits. ${REMEDY}`,
      });
      return roundToDecimal(context, numeral, to, parseDecimal);
    }
    default:
      return undefined;
  }
}

const roundToDecimal = (context: Context, value: Expression, to: DecimalType, run: RuntimeFunction): Expression =>
  checked(context, "cast", to, [value], {
    run,
    constants: [to.precision, to.scale],
    code: "NUMERIC_VALUE_OUT_OF_RANGE",
    message: `{0} does not fit in ${typeName(to)}. ${REMEDY}`,
  });

function fromBoolean(context: Context, value: Expression, to: DataType): Expression | undefined {
  const asNumber = (type: DataType): Expression => call("cast", type, [value], { run: casts.toNumber });
  if (to.kind === "decimal") return fitDecimal(context, asNumber(TINYINT), to);
  return isNumeric(to) || (to.kind === "timestamp" && context.mode === "legacy") ? asNumber(to) : undefined;
}

function fromTimestamp(context: Context, value: Expression, to: DataType): Expression | undefined {
  if (to.kind === "boolean" && context.mode === "legacy") return cast(context, retype(value, BIGINT), to);
  if (isIntegral(to)) {
    const seconds = call("seconds", BIGINT, [value], { run: floorDivide, constants: [1_000_000] });
    return cast(context.mode === "ansi" ? context : { ...context, mode: "try" }, seconds, to);
  }
  if (to.kind === "decimal") return fitDecimal(context, retype(value, decimalType(19, 6)), to);
  if (!isNumeric(to)) return undefined;
  return cast(context, operate("/", DOUBLE, [cast(context, retype(value, BIGINT), DOUBLE), double(1e6)]), to);
}

function fromFloating(context: Context, value: Expression, to: DataType): Expression | undefined {
  if (to.kind === "double") return retype(value, to);
  if (to.kind === "float") return call("cast", FLOAT, [value], { run: casts.toFloat });
  if (to.kind === "decimal") {
    const finite = call("finite", DOUBLE, [value], { run: casts.finite, returnsNull: true });
    return roundToDecimal(context, finite, to, casts.doubleToDecimal);
  }
  if (to.kind === "timestamp") {
    const message = `{0} is not a valid timestamp. ${REMEDY}`;
    const seconds = checked(context, "finite", DOUBLE, [value], {
      run: casts.finite,
      code: "CAST_INVALID_INPUT",
      message,
    });
    return retype(cast(context, operate("*", DOUBLE, [seconds, double(1e6)]), BIGINT), to);
  }
  const bits = integerBits(to);
  if (bits === 0) return undefined;
  if (context.mode === "legacy") {
    const held = bits === 64 ? BIGINT : INT;
    return cast(context, call("cast", held, [value], { run: casts.saturate, constants: [integerBits(held)] }), to);
  }
  return checked(context, "cast", to, [value], {
    run: casts.truncateToInteger,
    constants: [bits],
    code: "CAST_OVERFLOW",
    message: `{0} overflows ${typeName(to)}. ${REMEDY}`,
  });
}

function fromExact(context: Context, value: Expression, to: DataType): Expression | undefined {
  const from = value.type;
  if (to.kind === "decimal") return fitDecimal(context, value, to);
  if (to.kind === "float" && isExact(from)) {
    return call("cast", to, [value], { run: casts.decimalToFloat, constants: [asDecimalType(from).scale] });
  }
  if (isFloating(to)) return cast(context, exactToDouble(value), to);
  if (to.kind === "timestamp") {
    if (from.kind !== "decimal")
      return call("cast", to, [rescale(value, 6)], { run: casts.clampToLong, shortcut: "same" });
    const micros = wholePart(exactly("*", decimalType(from.precision + 6, from.scale), value, tenTo(6)));
    return retype(fitInteger({ ...context, mode: "legacy" }, micros, BIGINT, "CAST_OVERFLOW"), to);
  }
  if (!isIntegral(to)) return undefined;
  if (isIntegral(from) && integerBits(from) < integerBits(to)) return retype(value, to);
  return fitInteger(context, wholePart(value), to, "CAST_OVERFLOW");
}

function wholePart(value: Expression): Expression {
  const { type } = value;
  if (type.kind !== "decimal" || type.scale === 0) return value;
  return call("truncate", decimalType(wholeDigits(type) + 1, 0), [value, tenTo(type.scale)], { run: quotientExact });
}

function exactToDouble(value: Expression): Expression {
  const { type } = value;
  if (type.kind === "decimal")
    return call("cast", DOUBLE, [value], { run: casts.decimalToDouble, constants: [type.scale] });
  return type.kind === "bigint"
    ? call("cast", DOUBLE, [value], { run: casts.toNumber, shortcut: "same" })
    : retype(value, DOUBLE);
}
