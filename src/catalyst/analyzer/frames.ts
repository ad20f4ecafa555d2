import { SinterError } from "../../runtime/errors.js";
import {
  type DataType,
  type Exact,
  INT,
  isDatetime,
  isFloating,
  isNumeric,
  typeName,
  UTC,
} from "../../runtime/types.js";
import { MICROS_PER_DAY } from "../../runtime/values/calendar.js";
import { quotientExact } from "../../runtime/values/exact.js";
import type { FrameBound, WindowFrame } from "../../runtime/windows/frames.js";
import type { Expression } from "../expressions/expression.js";
import { constantValue } from "../expressions/fold.js";
import type { BoundSyntax, CallSyntax, FrameSyntax } from "../parser/syntax.js";
import { cast } from "../types/cast.js";
import { zoneOf } from "../types/zones.js";
import type { Resolver } from "./resolve.js";

const CURRENT_ROW: FrameBound = { offset: 0, inMonths: false };

export const RUNNING_ROWS: WindowFrame = { unit: "rows", start: null, end: CURRENT_ROW };

/** A RANGE offset in the units that the key is held in, or undefined if the two types do not go together. */
function rangeOffset(
  amount: Expression,
  key: DataType,
  convert: (to: DataType) => Exact,
  zone: string,
): FrameBound | undefined {
  const { type } = amount;
  if (type.kind !== "interval") {
    if (key.kind === "date") return type.kind === "int" ? { offset: convert(INT), inMonths: false } : undefined;
    return isNumeric(key) && (isNumeric(type) || type.kind === "string")
      ? { offset: convert(key), inMonths: false }
      : undefined;
  }
  if (!isDatetime(key) || (key.kind === "date" && type.unit === "microseconds")) return undefined;
  const inDays = key.kind === "date" && type.unit === "days";
  return {
    offset: inDays ? quotientExact(convert(type), MICROS_PER_DAY) : convert(type),
    inMonths: type.unit === "months",
    zone: zone === UTC ? undefined : zone,
  };
}

export function resolveFrame(
  resolver: Resolver,
  syntax: FrameSyntax | undefined,
  orderBy: readonly Expression[],
  { span }: CallSyntax,
): WindowFrame {
  if (!syntax)
    return orderBy.length > 0
      ? { unit: "range", start: null, end: CURRENT_ROW }
      : { unit: "rows", start: null, end: null };
  const { unit } = syntax;
  const context = resolver.analysis.context(span);
  const invalid = (message: string): SinterError => new SinterError("DATATYPE_MISMATCH", message, { span });

  const resolveBound = (bound: BoundSyntax, unbounded: BoundSyntax["kind"]): FrameBound | null => {
    if (bound.kind === "current") return CURRENT_ROW;
    if (!bound.amount) {
      if (bound.kind === unbounded) return null;
      throw invalid("A frame cannot start at UNBOUNDED FOLLOWING or end at UNBOUNDED PRECEDING.");
    }
    const amount = resolver.resolve(bound.amount);
    if (constantValue(amount) === undefined) {
      throw new SinterError("INVALID_SQL_SYNTAX", "A frame's bound must be a constant.", bound.amount);
    }
    const convert = (to: DataType): Exact => {
      const value = constantValue(cast(context, amount, to));
      if (value === undefined || value === null || (isFloating(to) && !Number.isFinite(value)))
        throw invalid("A frame's bound must be a finite constant.");
      return value === 0 || bound.kind === "following" ? (value as Exact) : -(value as Exact);
    };
    if (unit === "rows") {
      if (amount.type.kind === "int") return { offset: convert(INT), inMonths: false };
      throw invalid("A ROWS frame's bound must be an int.");
    }
    if (orderBy.length !== 1) throw invalid("A RANGE frame with an offset needs exactly one ORDER BY key.");
    const offset = rangeOffset(amount, orderBy[0].type, convert, zoneOf(context, orderBy[0].type));
    if (offset) return offset;
    throw invalid(`A RANGE frame cannot move a key of type ${typeName(orderBy[0].type)} by ${typeName(amount.type)}.`);
  };

  const [start, end] = [resolveBound(syntax.start, "preceding"), resolveBound(syntax.end, "following")];
  if (unit === "range" && orderBy.length === 0 && (start || end)) throw invalid("A RANGE frame needs an ORDER BY.");
  const hasTwoOffsets = syntax.start.kind !== "current" && syntax.end.kind !== "current";
  if (hasTwoOffsets && start && end && start.inMonths === end.inMonths && start.offset > end.offset)
    throw invalid("The frame starts after its end.");
  return { unit, start, end };
}
