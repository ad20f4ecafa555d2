// Spark's implicit casts. ANSI mode and legacy mode have different rules, mostly for strings and floats.

import { SinterError } from "../../runtime/errors.js";
import {
  arrayType,
  BIGINT,
  type DataType,
  DOUBLE,
  FLOAT,
  integerBits,
  isDatetime,
  isFloating,
  isIntegral,
  isNumeric,
  isTime,
  STRING,
  sameType,
  TIMESTAMP,
  typeName,
  type Value,
  VOID,
} from "../../runtime/types.js";
import type { Expression } from "../expressions/expression.js";
import { constantValue } from "../expressions/fold.js";
import type { CallSite, Mode } from "../functions/declaration.js";
import { cast } from "./cast.js";
import { asDecimalType, widerDecimal } from "./decimal.js";

const isAtomic = (type: DataType): boolean =>
  isNumeric(type) || isDatetime(type) || type.kind === "boolean" || type.kind === "string";

/** The type that holds both, without turning a string into anything else. */
export function widerType(mode: Mode, a: DataType, b: DataType): DataType | undefined {
  if (sameType(a, b) || b.kind === "void") return a;
  if (a.kind === "void") return b;
  if (isDatetime(a) && isDatetime(b)) return a.kind === "timestamp" || b.kind === "date" ? a : b;
  if (a.kind === "array" && b.kind === "array") {
    const element = widerType(mode, a.element, b.element);
    return element && arrayType(element);
  }
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (isIntegral(a) && isIntegral(b)) return integerBits(a) > integerBits(b) ? a : b;
  if (!isFloating(a) && !isFloating(b)) return widerDecimal(asDecimalType(a), asDecimalType(b));
  const keepsFloat = mode === "legacy" && [a, b].every((type) => type.kind === "float" || isIntegral(type));
  return keepsFloat ? FLOAT : DOUBLE;
}

/** As `widerType`, but a string may meet another type. */
export function promotedType(mode: Mode, a: DataType, b: DataType): DataType | undefined {
  if (a.kind === "array" && b.kind === "array") {
    const element = promotedType(mode, a.element, b.element);
    return element && arrayType(element);
  }
  const wider = widerType(mode, a, b);
  const other = a.kind === "string" ? b : b.kind === "string" ? a : undefined;
  if (wider || !other || !isAtomic(other)) return wider;
  if (mode === "legacy") return other.kind === "boolean" ? undefined : STRING;
  return isIntegral(other) ? BIGINT : isNumeric(other) ? DOUBLE : other;
}

export function commonType(mode: Mode, types: readonly DataType[], meet = promotedType): DataType | undefined {
  const isString = (type: DataType): boolean => type.kind === "string";
  // Legacy mode takes strings first, so that an int and a date can meet as strings.
  const ordered = mode === "legacy" ? [...types.filter(isString), ...types.filter((type) => !isString(type))] : types;
  return ordered.reduce<DataType | undefined>((common, type) => common && meet(mode, common, type), VOID);
}

export const typeMismatch = (site: CallSite, problem: string): SinterError =>
  new SinterError("DATATYPE_MISMATCH", `${site.name} ${problem}`, site);

/** The values cast to their common type. */
export function unify(site: CallSite, values: readonly Expression[], meet = promotedType): Expression[] {
  const types = values.map((value) => value.type);
  const type = commonType(site.mode, types, meet);
  if (!type)
    throw typeMismatch(site, `cannot combine ${[...new Set(types.map(typeName))].join(" with ")}. Add a CAST.`);
  return values.map((value) => cast(site, value, type));
}

export const unsupportedInterval = (site: CallSite): SinterError =>
  new SinterError(
    "UNSUPPORTED_FEATURE",
    "An interval can only be added to a date or a timestamp. For a difference use datediff, or subtract unix_seconds.",
    site,
  );

export function wrongArgument(site: CallSite, index: number, expected: string): SinterError {
  const { type } = site.args[index];
  if (type.kind === "interval") return unsupportedInterval(site);
  const converter = type.kind === "date" ? "unix_date" : type.kind === "timestamp" ? "unix_seconds" : undefined;
  const hint =
    converter && /numeric|double|int/.test(expected) ? `${converter} turns it into a number.` : "Add a CAST.";
  return typeMismatch(site, `needs ${expected} as argument ${index + 1}, but got ${typeName(type)}. ${hint}`);
}

function castsImplicitly(mode: Mode, from: DataType, to: DataType): boolean {
  if (sameType(from, to) || from.kind === "void") return true;
  if (to.kind === "string") return isAtomic(from);
  if (from.kind === "string") return isAtomic(to) && (to.kind !== "boolean" || mode !== "legacy");
  return (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** An argument as the type that a function takes, if Spark casts it without being asked. */
export function argumentAs(site: CallSite, index: number, type: DataType): Expression {
  if (!castsImplicitly(site.mode, site.args[index].type, type)) throw wrongArgument(site, index, typeName(type));
  return cast(site, site.args[index], type);
}

/** An argument as a `timestamp`, unless it is a `timestamp_ntz`. */
export const timeArgument = (site: CallSite, index: number): Expression =>
  isTime(site.args[index].type) ? site.args[index] : argumentAs(site, index, TIMESTAMP);

/** The arguments as these types, in order. The last type serves for any further arguments. */
export const argumentsAs = (site: CallSite, types: readonly DataType[]): Expression[] =>
  site.args.map((_, at) => argumentAs(site, at, types[Math.min(at, types.length - 1)]));

/**
 * An argument that Spark does not cast implicitly. It must be a bare NULL or of a type that `accepts` takes, and is
 * then cast to `type`.
 */
export function strictArgument(
  site: CallSite,
  index: number,
  type: DataType,
  accepts = (given: DataType): boolean => sameType(given, type),
): Expression {
  const value = site.args[index];
  if (value.type.kind !== "void" && !accepts(value.type)) throw wrongArgument(site, index, typeName(type));
  return cast(site, value, type);
}

/** An argument of any numeric type. A string or a bare NULL becomes a double. */
export function numericArgument(site: CallSite, index: number): Expression {
  const value = site.args[index];
  if (isNumeric(value.type)) return value;
  if (!castsImplicitly(site.mode, value.type, DOUBLE)) throw wrongArgument(site, index, "a numeric type");
  return cast(site, value, DOUBLE);
}

/** The value of an argument that must be the same for every row. */
export function constantArgument(site: CallSite, index: number, type: DataType): Value {
  const value = constantValue(argumentAs(site, index, type));
  if (value === undefined) throw typeMismatch(site, `needs a constant as argument ${index + 1}.`);
  return value;
}

/**
 * If the argument is a constant string, runs `check` on it now, so that an error points into the query. Returns whether
 * it did.
 */
export function checkConstant(site: CallSite, argument: Expression, check: (text: string) => unknown): boolean {
  if (argument.kind !== "literal" || typeof argument.value !== "string") return false;
  try {
    check(argument.value);
    return true;
  } catch (error) {
    throw error instanceof SinterError ? new SinterError(error.code, error.reason, site) : error;
  }
}
