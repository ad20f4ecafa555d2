// Symbolic values: JavaScript's values while a function is being turned into expressions. A value may be of several
// kinds, as `x > 0 && x` is. So it lists a variant for each kind, with the condition under which that one holds. No
// expression in here is ever NULL.

import { BOOLEAN, type DataType, DOUBLE, STRING } from "../../runtime/types.js";
import {
  coalesce,
  double,
  FALSE,
  isLiteral,
  isNotNull,
  literal,
  not,
  nullOf,
  retype,
  TRUE,
  when,
} from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";

export type Kind = "number" | "boolean" | "string" | "null" | "undefined" | "object";

export interface Variant {
  readonly kind: Kind;
  readonly holds: Expression;
  /** For null, undefined and objects: what arithmetic makes of them. */
  readonly value: Expression;
  /** An object's properties. Undefined if they depend on a condition. */
  readonly properties?: ReadonlyMap<string, Symbolic> | undefined;
}

/** Exactly one of the variants holds. */
export type Symbolic = readonly Variant[];

export const isNullish = ({ kind }: Variant): boolean => kind === "null" || kind === "undefined";

export const typeOfKind = (kind: Kind): DataType =>
  kind === "boolean" ? BOOLEAN : kind === "string" ? STRING : DOUBLE;
const kindOfType = ({ kind }: DataType): Kind => (kind === "boolean" || kind === "string" ? kind : "number");

export const scalar = (value: Expression): Symbolic => [{ kind: kindOfType(value.type), holds: TRUE, value }];

export const object = (properties: ReadonlyMap<string, Symbolic>): Symbolic => [
  { kind: "object", holds: TRUE, value: double(Number.NaN), properties },
];

export function primitive(value: number | boolean | string | null | undefined): Symbolic {
  if (value !== null && value !== undefined) return scalar(literal(value, typeOfKind(typeof value as Kind)));
  return [{ kind: value === null ? "null" : "undefined", holds: TRUE, value: double(Number(value)) }];
}

export function negation(test: Expression): Expression {
  if (test.kind === "literal") return test.value ? FALSE : TRUE;
  return test.kind === "call" && test.name === "not" ? test.args[0] : not(test);
}

/** `test ? then : otherwise`, without the branches that cannot be taken. */
export function pick(test: Expression, then: Expression, otherwise: Expression): Expression {
  if (test.kind === "literal") return test.value ? then : otherwise;
  if (test.kind === "call" && test.name === "not") return pick(test.args[0], otherwise, then);
  const known = (branch: Expression, holds: boolean): Expression => {
    if (branch === test) return holds ? TRUE : FALSE;
    if (branch.kind === "call" && branch.name === "not" && branch.args[0] === test) return holds ? FALSE : TRUE;
    return branch.kind === "case" && branch.args[0] === test ? branch.args[holds ? 1 : 2] : branch;
  };
  const [yes, no] = [known(then, true), known(otherwise, false)];
  if (yes === no || (yes.kind === "literal" && isLiteral(no, yes.value))) return yes;
  if (yes.type.kind === "boolean" && yes.kind === "literal" && no.kind === "literal")
    return yes.value ? test : negation(test);
  return when(test, yes, no);
}

/** What `each` gives for the variant that holds. */
export const match = (value: Symbolic, each: (variant: Variant) => Expression): Expression =>
  value.map(each).reduceRight((otherwise, then, at) => pick(value[at].holds, then, otherwise));

function chooseProperties(
  test: Expression,
  { properties: a }: Variant,
  { properties: b }: Variant,
): Variant["properties"] {
  if (!a || !b || a.size !== b.size || [...a.keys()].some((key) => !b.has(key))) return undefined;
  return new Map(Array.from(a, ([key, value]) => [key, choose(test, value, b.get(key) as Symbolic)]));
}

const KINDS: readonly Kind[] = ["null", "undefined", "boolean", "number", "string", "object"];

export function choose(test: Expression, then: Symbolic, otherwise: Symbolic): Symbolic {
  if (then === otherwise || test.kind === "literal") return isLiteral(test, true) ? then : otherwise;
  const variants = KINDS.flatMap((kind): Variant[] => {
    const [a, b] = [then, otherwise].map((value) => value.find((variant) => variant.kind === kind));
    const either = a ?? b;
    const holds = pick(test, a?.holds ?? FALSE, b?.holds ?? FALSE);
    if (!either || isLiteral(holds, false)) return [];
    if (!a || !b) return [{ ...either, holds }];
    return [{ kind, holds, value: pick(test, a.value, b.value), properties: chooseProperties(test, a, b) }];
  });
  return variants.length === 1 ? [{ ...variants[0], holds: TRUE }] : variants;
}

/** An input or a slot as JavaScript sees it. */
export function fromSql(expression: Expression): Symbolic {
  const type = typeOfKind(kindOfType(expression.type));
  const value = expression.type.kind === type.kind ? expression : retype(expression, type);
  if (!value.nullable) return scalar(value);
  const filler = literal(type === STRING ? "" : type === BOOLEAN ? false : 0, type);
  return choose(isNotNull(expression), scalar(coalesce([value, filler])), primitive(null));
}

/** A value of at most one kind besides null and undefined, which become NULL. */
export const toSql = (value: Symbolic, type: DataType): Expression =>
  match(value, (variant) => (isNullish(variant) ? nullOf(type) : variant.value));
