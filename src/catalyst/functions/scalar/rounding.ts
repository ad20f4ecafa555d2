import { SinterError } from "../../../runtime/errors.js";
import {
  ceilDivide,
  ceilToBigint,
  divideHalfEven,
  floorToBigint,
  roundDouble,
} from "../../../runtime/functions/rounding.js";
import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  decimalType,
  INT,
  isFloating,
  isIntegral,
  MAX_PRECISION,
} from "../../../runtime/types.js";
import { divideHalfUp, floorDivide } from "../../../runtime/values/exact.js";
import { call, nullOf } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { constantValue } from "../../expressions/fold.js";
import { cast } from "../../types/cast.js";
import { constantArgument, numericArgument } from "../../types/coercion.js";
import { asDecimalType, boundedDecimal, wholeDigits } from "../../types/decimal.js";
import { exactly, fitDecimal, fitInteger, tenTo } from "../../types/exact-arithmetic.js";
import { regardlessOf } from "../../types/unevaluated.js";
import { checked } from "../checked.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { inCapitals, withDefaults } from "./simple.js";

function roundedType(type: DecimalType, scale: number): DecimalType {
  const whole = wholeDigits(type) + 1;
  const kept = Math.min(type.scale, scale);
  return scale < 0 ? boundedDecimal(Math.max(whole, 1 - scale), 0) : boundedDecimal(whole + kept, kept);
}

/** Rounds an integer or a decimal. `divide` drops the digits, and so decides the direction. */
function roundExact(site: CallSite, value: Expression, wanted: number, divide: RuntimeFunction): Expression {
  const from = asDecimalType(value.type);
  // A lower scale than this changes nothing: every result is already 0 or an overflow.
  const scale = Math.max(wanted, -MAX_PRECISION - 1);
  const type = roundedType(from, scale);
  if (scale >= from.scale) return isIntegral(value.type) ? value : fitDecimal(site, value, type);
  const wide = decimalType(Math.max(wholeDigits(from), -scale) + 1 + type.scale, type.scale);
  const kept = call(site.name, wide, [value, tenTo(from.scale - scale)], { run: divide });
  const result = scale < 0 ? exactly("*", wide, kept, tenTo(-scale)) : kept;
  if (isIntegral(value.type)) return fitInteger(site, result, value.type, "ARITHMETIC_OVERFLOW");
  // Spark raises this overflow in either mode.
  return fitDecimal({ ...site, mode: "ansi" }, result, type);
}

function toNearest(site: CallSite, toEven: boolean): Expression {
  const value = numericArgument(site, 0);
  const { type } = value;
  const scale = site.args.length === 1 ? 0 : (constantArgument(site, 1, INT) as number | null);
  if (scale === null) return regardlessOf([value], nullOf(type.kind === "decimal" ? roundedType(type, 0) : type));
  if (!isFloating(type)) return roundExact(site, value, scale, toEven ? divideHalfEven : divideHalfUp);
  return cast(site, call(site.name, DOUBLE, [value], { run: roundDouble, constants: [scale, toEven] }), type);
}

/** The decimal that Spark rounds in place of another type, when `ceil` or `floor` has a scale. */
function decimalFor(type: DataType): DecimalType {
  if (isFloating(type)) return type.kind === "float" ? decimalType(14, 7) : decimalType(30, 15);
  return type.kind === "string" || type.kind === "void" ? decimalType(38, 18) : asDecimalType(type);
}

function directedToScale(site: CallSite, divide: RuntimeFunction): Expression {
  const [value, digits] = site.args;
  const scale = digits.type.kind === "int" ? constantValue(digits) : null;
  if (typeof scale !== "number") {
    throw new SinterError("NON_FOLDABLE_ARGUMENT", `The scale of ${site.name} must be a constant int.`, site);
  }
  const number = value.type.kind === "string" ? value : numericArgument(site, 0);
  return roundExact(site, cast(site, number, decimalFor(value.type)), scale, divide);
}

function directed(site: CallSite, divide: RuntimeFunction, run: RuntimeFunction): Expression {
  if (site.args.length === 2) return directedToScale(site, divide);
  const value = numericArgument(site, 0);
  if (value.type.kind === "decimal") return value.type.scale === 0 ? value : roundExact(site, value, 0, divide);
  if (isIntegral(value.type)) return cast(site, value, BIGINT);
  if (site.mode === "legacy") return call(site.name, BIGINT, [value], { run, constants: [true] });
  const message = "{0} overflows bigint. Use round, which keeps a double.";
  return checked(site, site.name, BIGINT, [value], { run, constants: [false], code: "ARITHMETIC_OVERFLOW", message });
}

const directedName = (main: string) => (args: readonly string[], name: string) =>
  args.length === 1 ? inCapitals(main)(args, name) : `${name}(${args.join(", ")})`;

const DIRECTED_TYPES = "numeric[, constant int] → bigint, or decimal for a decimal or with a scale";

export const ROUNDING: readonly ScalarDeclaration[] = [
  {
    kind: "scalar",
    names: ["round"],
    arity: [1, 2],
    doc: {
      syntax: "x[, scale]",
      summary: "Rounds to `scale` digits after the point, or before it if negative. Halves go away from zero.",
      types: "numeric[, constant int] → the same kind of number",
      example: ["round(2.5)", "3"],
    },
    columnName: withDefaults(2, [0]),
    bind: (site) => toNearest(site, false),
  },
  {
    kind: "scalar",
    names: ["bround"],
    arity: [1, 2],
    doc: {
      syntax: "x[, scale]",
      summary: "As `round`, but halves go to the even neighbour.",
      types: "numeric[, constant int] → the same kind of number",
      example: ["bround(2.5)", "2"],
    },
    columnName: withDefaults(2, [0]),
    bind: (site) => toNearest(site, true),
  },
  {
    kind: "scalar",
    names: ["ceil", "ceiling"],
    arity: [1, 2],
    doc: { syntax: "x[, scale]", summary: "Rounds up.", types: DIRECTED_TYPES, example: ["ceil(1.21, 1)", "1.3"] },
    columnName: directedName("ceil"),
    bind: (site) => directed(site, ceilDivide, ceilToBigint),
  },
  {
    kind: "scalar",
    names: ["floor"],
    arity: [1, 2],
    doc: { syntax: "x[, scale]", summary: "Rounds down.", types: DIRECTED_TYPES, example: ["floor(-1.5)", "-2"] },
    columnName: directedName("floor"),
    bind: (site) => directed(site, floorDivide, floorToBigint),
  },
];
