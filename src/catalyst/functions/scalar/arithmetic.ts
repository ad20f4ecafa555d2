import type { ErrorCode } from "../../../runtime/codes/catalogue.js";
import { abs, pmodExact, pmodFloating } from "../../../runtime/functions/maths.js";
import {
  BIGINT,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  integerBits,
  isFloating,
  isIntegral,
  isNumeric,
  typeName,
} from "../../../runtime/types.js";
import { nonZero, toFloat } from "../../../runtime/values/casts.js";
import { divideHalfUp, quotientExact, remainderExact } from "../../../runtime/values/exact.js";
import { call, isNotNull, literal, operate, when } from "../../expressions/build.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { numericArgument, promotedType, typeMismatch, unsupportedInterval } from "../../types/coercion.js";
import { adjustedDecimal, asDecimalType, operandDecimalType, wholeDigits } from "../../types/decimal.js";
import { type ExactOperator, exactly, fitDecimal, fitInteger, rescale } from "../../types/exact-arithmetic.js";
import { checked, lenientIfTry } from "../checked.js";
import type { CallSite, Context, ScalarDeclaration } from "../declaration.js";
import { datetimeArithmetic, dayShiftName } from "./datetime-arithmetic.js";

export type Operands = readonly [Expression, Expression];

/**
 * Both operands in one numeric type, or as decimals that each keep their own precision and scale.
 * The site's mode chooses the type, and `casting` says what a cast that fails gives.
 */
export function numericOperands(site: CallSite, whenBothNull: DataType = DOUBLE, casting: Context = site): Operands {
  if (site.args.some(({ type }) => type.kind === "interval")) throw unsupportedInterval(site);
  const fromString = (arg: Expression): Expression =>
    site.mode === "legacy" && arg.type.kind === "string" ? cast(casting, arg, DOUBLE) : arg;
  const [a, b] = site.args.map(fromString);
  const common = promotedType(site.mode, a.type, b.type);
  const type = common?.kind === "void" ? whenBothNull : common;
  if (!type || !isNumeric(type)) {
    const given = site.args.map((arg) => typeName(arg.type)).join(" and ");
    throw typeMismatch(site, `needs numeric operands, but got ${given}. Add a CAST.`);
  }
  const convert = (operand: Expression): Expression =>
    cast(
      casting,
      operand,
      type.kind === "decimal" && operand.type.kind !== "void" ? operandDecimalType(operand) : type,
    );
  return [convert(a), convert(b)];
}

/** Spark evaluates a divisor before its dividend. The order shows only if one can fail and the other can be NULL. */
function divisorFirst([a, b]: Operands, result: Expression): Expression {
  return (a.fallible && b.nullable) || (b.fallible && a.nullable) ? when(isNotNull(b), result) : result;
}

export function floating(operator: ExactOperator | "%", [a, b]: Operands): Expression {
  const result = operate(operator, DOUBLE, [a, b]);
  return a.type.kind === "float" ? call("cast", FLOAT, [result], { run: toFloat }) : result;
}

/** Addition, subtraction or multiplication of operands from `numericOperands`. */
export function arithmetic(context: Context, operator: ExactOperator, [a, b]: Operands): Expression {
  if (isFloating(a.type)) return floating(operator, [a, b]);
  const [left, right] = [asDecimalType(a.type), asDecimalType(b.type)];
  const scale = operator === "*" ? left.scale + right.scale : Math.max(left.scale, right.scale);
  const precision =
    operator === "*"
      ? left.precision + right.precision + 1
      : Math.max(wholeDigits(left), wholeDigits(right)) + scale + 1;
  const [x, y] = operator === "*" ? [a, b] : [rescale(a, scale), rescale(b, scale)];
  const result = exactly(operator, decimalType(precision, scale), x, y);
  if (a.type.kind === "decimal") return fitDecimal(context, result, adjustedDecimal(precision, scale));
  const isSmall = a.type.kind === "tinyint" || a.type.kind === "smallint";
  return fitInteger(context, result, a.type, isSmall ? "BINARY_ARITHMETIC_OVERFLOW" : "ARITHMETIC_OVERFLOW");
}

const divisor = (context: Context, value: Expression, code: ErrorCode = "DIVIDE_BY_ZERO"): Expression =>
  checked(context, "nonzero", value.type, [value], {
    run: nonZero,
    code,
    message: "Division by zero. Use try_divide or nullif, or turn ANSI mode off, to get NULL.",
  });

/**
 * The operands of `/`. A float becomes a double first, so that an integer beside it is not rounded to a float. A
 * decimal that divides a bare NULL becomes a double too.
 */
function quotientOperands(site: CallSite, casting: Context = site): Operands {
  const [left, right] = site.args.map(({ type }) => type.kind);
  const becomesDouble = (arg: Expression): boolean =>
    arg.type.kind === "float" || (left === "void" && right === "decimal");
  const args = site.args.map((arg) => (becomesDouble(arg) ? cast(site, arg, DOUBLE) : arg));
  return numericOperands({ ...site, args }, DOUBLE, casting);
}

export const divide = (context: Context, operands: Operands): Expression =>
  divisorFirst(operands, quotient(context, operands));

function quotient(context: Context, [a, b]: Operands): Expression {
  if (a.type.kind !== "decimal" || b.type.kind !== "decimal") {
    return operate("/", DOUBLE, [cast(context, a, DOUBLE), divisor(context, cast(context, b, DOUBLE))]);
  }
  const whole = wholeDigits(a.type) + b.type.scale;
  const idealScale = Math.max(6, a.type.scale + b.type.precision + 1);
  const type = adjustedDecimal(whole + idealScale, idealScale);
  const operands = [rescale(a, type.scale + b.type.scale), divisor(context, b)];
  return fitDecimal(
    context,
    call("/", decimalType(whole + type.scale, type.scale), operands, { run: divideHalfUp }),
    type,
  );
}

/** Exact operands at one scale, the second checked for zero. */
function aligned(context: Context, [a, b]: Operands, code: ErrorCode): Operands {
  const scale = Math.max(asDecimalType(a.type).scale, asDecimalType(b.type).scale);
  return [rescale(a, scale), divisor(context, rescale(b, scale), code)];
}

function remainderType([a, b]: Operands): DataType {
  if (a.type.kind !== "decimal" || b.type.kind !== "decimal") return a.type;
  const scale = Math.max(a.type.scale, b.type.scale);
  return decimalType(Math.min(wholeDigits(a.type), wholeDigits(b.type)) + scale, scale);
}

function remainder(context: Context, [a, b]: Operands): Expression {
  if (isFloating(a.type)) return floating("%", [a, divisor(context, b, "REMAINDER_BY_ZERO")]);
  return call("%", remainderType([a, b]), aligned(context, [a, b], "REMAINDER_BY_ZERO"), { run: remainderExact });
}

function positiveRemainder(context: Context, [a, b]: Operands): Expression {
  const type = remainderType([a, b]);
  if (isFloating(type)) {
    const operands = [a, divisor(context, b, "REMAINDER_BY_ZERO")];
    return call("pmod", type, operands, { run: pmodFloating, constants: [type.kind === "float"] });
  }
  const operands = aligned(context, [a, b], "REMAINDER_BY_ZERO");
  if (type.kind !== "decimal") {
    return call("pmod", type, operands, { run: pmodExact, constants: [Math.max(integerBits(type), 32)] });
  }
  const wide = decimalType(asDecimalType(operands[1].type).precision, type.scale);
  return fitDecimal(context, call("pmod", wide, operands, { run: pmodExact, constants: [0] }), type);
}

function integralDivide(site: CallSite, operands: Operands): Expression {
  if (isFloating(operands[0].type)) throw typeMismatch(site, "needs integer or decimal operands. Use / or add a CAST.");
  const whole = call("div", decimalType(77, 0), aligned(site, operands, "DIVIDE_BY_ZERO"), { run: quotientExact });
  if (operands[0].type.kind !== "decimal") return fitInteger(site, whole, BIGINT, "ARITHMETIC_OVERFLOW");
  // A decimal quotient must fit 38 digits. Spark then takes its low 64 bits, even in ANSI mode.
  const fitted = fitDecimal(site, whole, decimalType(38, 0));
  return fitInteger({ ...site, mode: "legacy" }, fitted, BIGINT, "ARITHMETIC_OVERFLOW");
}

function division(site: CallSite, build: typeof integralDivide, whenBothNull = DOUBLE): Expression {
  const operands = numericOperands(site, whenBothNull);
  return divisorFirst(operands, build(site, operands));
}

function absolute(site: CallSite): Expression {
  const value = numericArgument(site, 0);
  const { type } = value;
  const size = call("abs", isIntegral(type) ? asDecimalType(type) : type, [value], { run: abs });
  return isIntegral(type) ? fitInteger(site, size, type, "ARITHMETIC_OVERFLOW") : size;
}

function attempt(site: CallSite, operator: ExactOperator | "/"): Expression {
  const lenient: CallSite = { ...site, mode: "try" };
  if (operator === "/") return divide(lenient, quotientOperands(site, lenient));
  const temporal = operator === "*" ? undefined : datetimeArithmetic(lenient, operator);
  return temporal ?? arithmetic(lenient, operator, numericOperands(site, DOUBLE, lenient));
}

const tryOperator = (name: string, operator: ExactOperator | "/", args: string): ScalarDeclaration => ({
  kind: "scalar",
  names: [name],
  arity: [2, 2],
  takesIntervals: true,
  doc: {
    syntax: "a, b",
    summary: `\`a ${operator} b\`, with NULL where that overflows${operator === "/" ? " or divides by zero" : ""}.`,
    types: `as for \`${operator}\``,
    example: [`${name}(${args})`, "NULL"],
  },
  bind: (site) => attempt(site, operator),
});

export function negate(context: Context, value: Expression): Expression {
  const { type } = value;
  if (isFloating(type)) return operate("negate", type, [value], "-");
  const negated = exactly("-", asDecimalType(type), literal(0, type), value);
  return type.kind === "decimal" ? negated : fitInteger(context, negated, type, "ARITHMETIC_OVERFLOW");
}

export const ARITHMETIC: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["+"],
    arity: [1, 2],
    takesIntervals: true,
    rewrittenName: (args, types) =>
      dayShiftName("date_add", args, types) ?? dayShiftName("date_add", args.toReversed(), types.toReversed()),
    doc: {
      syntax: "a + b",
      summary: "Adds numbers, or days or an interval to a date or timestamp.",
      types: "numeric, numeric → the wider type",
      example: ["1 + 2.5", "3.5"],
    },
    bind: (site) =>
      site.args.length === 1
        ? numericArgument(site, 0)
        : (datetimeArithmetic(site, "+") ?? arithmetic(site, "+", numericOperands(site))),
  },
  {
    kind: "scalar",
    names: ["-"],
    arity: [1, 2],
    takesIntervals: true,
    rewrittenName: (args, types) => dayShiftName("date_sub", args, types),
    doc: {
      syntax: "a - b, -a",
      summary: "Subtracts or negates numbers, or takes days or an interval from a date or timestamp.",
      types: "numeric, numeric → the wider type",
      example: ["DATE '2024-03-01' - 1", "2024-02-29"],
    },
    bind: (site) =>
      datetimeArithmetic(site, "-") ??
      (site.args.length === 1 ? negate(site, numericArgument(site, 0)) : arithmetic(site, "-", numericOperands(site))),
  },
  {
    kind: "scalar",
    names: ["*"],
    arity: [2, 2],
    doc: {
      syntax: "a * b",
      summary: "Multiplies.",
      types: "numeric, numeric → the wider type",
      example: ["1.5 * 1.5", "2.25"],
    },
    bind: (site) => arithmetic(site, "*", numericOperands(site)),
  },
  {
    kind: "scalar",
    names: ["/"],
    arity: [2, 2],
    doc: {
      syntax: "a / b",
      summary: "Divides. A zero divisor is an error in ANSI mode, and gives NULL otherwise.",
      types: "numeric, numeric → double, or decimal for decimals",
      example: ["7 / 2", "3.5"],
    },
    bind: (site) => divide(site, quotientOperands(site)),
  },
  {
    kind: "scalar",
    names: ["%", "mod"],
    arity: [2, 2],
    doc: {
      syntax: "a % b, mod(a, b)",
      summary: "The remainder, with the sign of `a`.",
      types: "numeric, numeric → the wider type",
      example: ["-7 % 3", "-1"],
    },
    bind: (site) => division(site, remainder),
  },
  {
    kind: "scalar",
    names: ["div"],
    arity: [2, 2],
    doc: {
      syntax: "a div b",
      summary: "The quotient, rounded towards zero.",
      types: "integer or decimal, integer or decimal → bigint",
      example: ["7 div 2", "3"],
    },
    bind: (site) => division(site, integralDivide, INT),
  },
  {
    kind: "scalar",
    names: ["pmod"],
    arity: [2, 2],
    doc: {
      syntax: "a, b",
      summary: "The remainder, never negative for a positive `b`.",
      types: "numeric, numeric → the wider type",
      example: ["pmod(-7, 3)", "2"],
    },
    bind: (site) => division(site, positiveRemainder),
  },
  {
    kind: "scalar",
    names: ["abs"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The absolute value.",
      types: "numeric → the same type",
      example: ["abs(-1.5)", "1.5"],
    },
    bind: absolute,
  },
  {
    kind: "scalar",
    names: ["negative"],
    arity: [1, 1],
    doc: {
      syntax: "x",
      summary: "The same as `-x`.",
      types: "numeric → the same type",
      example: ["negative(1)", "-1"],
    },
    bind: (site) => negate(site, numericArgument(site, 0)),
  },
  {
    kind: "scalar",
    names: ["positive"],
    arity: [1, 1],
    doc: { syntax: "x", summary: "The same as `+x`.", types: "numeric → the same type", example: ["positive(1)", "1"] },
    columnName: ([x]) => `(+ ${x})`,
    bind: (site) => numericArgument(site, 0),
  },
  {
    kind: "scalar",
    names: ["try_mod"],
    arity: [2, 2],
    doc: {
      syntax: "a, b",
      summary: "`a % b`, with NULL where that divides by zero.",
      types: "as for `%`",
      example: ["try_mod(1, 0)", "NULL"],
    },
    bind(site) {
      const lenient = lenientIfTry(site);
      const operands = numericOperands(site, DOUBLE, lenient);
      return divisorFirst(operands, remainder(lenient, operands));
    },
  },
  tryOperator("try_add", "+", "2147483647, 1"),
  tryOperator("try_subtract", "-", "-2147483648, 1"),
  tryOperator("try_multiply", "*", "65536, 65536"),
  tryOperator("try_divide", "/", "1, 0"),
];
