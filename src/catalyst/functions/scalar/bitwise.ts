import * as bits from "../../../runtime/functions/bitwise.js";
import { BIGINT, INT, isIntegral } from "../../../runtime/types.js";
import { call, int, literal, operate } from "../../expressions/build.js";
import type { Expression, RuntimeFunction } from "../../expressions/expression.js";
import { argumentsAs, strictArgument, typeMismatch } from "../../types/coercion.js";
import type { CallSite, ScalarDeclaration } from "../declaration.js";
import { numericOperands } from "./arithmetic.js";

const logical = (
  operator: "&" | "|" | "^",
  run: RuntimeFunction,
  summary: string,
  result: string,
): ScalarDeclaration => ({
  kind: "scalar",
  names: [operator],
  arity: [2, 2],
  doc: {
    syntax: `a ${operator} b`,
    summary,
    types: "integer, integer → the wider type",
    example: [`6 ${operator} 3`, result],
  },
  bind: (site) => {
    const operands = numericOperands(site, INT);
    const { type } = operands[0];
    if (!isIntegral(type)) throw typeMismatch(site, "needs integer operands. Add a CAST.");
    return type.kind === "bigint" ? call(operator, type, operands, { run }) : operate(operator, type, operands);
  },
});

const shift = (
  operator: "<<" | ">>" | ">>>",
  name: string,
  run: RuntimeFunction,
  summary: string,
  result: string,
): ScalarDeclaration => ({
  kind: "scalar",
  names: [operator, name],
  arity: [2, 2],
  doc: {
    syntax: `a ${operator} count, ${name}(a, count)`,
    summary,
    types: "int or bigint, int → the type of `a`",
    example: [`-8 ${operator} 1`, result],
  },
  bind: (site) => {
    if (site.args[0].type.kind === "bigint") return call(operator, BIGINT, argumentsAs(site, [BIGINT, INT]), { run });
    if (operator !== ">>>") return operate(operator, INT, argumentsAs(site, [INT]));
    // JavaScript's result is unsigned.
    return operate("|", INT, [operate(operator, BIGINT, argumentsAs(site, [INT])), int(0)]);
  },
});

function complement(site: CallSite): Expression {
  const type = isIntegral(site.args[0].type) ? site.args[0].type : INT;
  const value = strictArgument(site, 0, type);
  if (type.kind !== "bigint") return operate("~", type, [value]);
  return call("^", type, [value, literal(-1, type)], { run: bits.xorBigint });
}

export const BITWISE: readonly ScalarDeclaration[] = [
  logical("&", bits.andBigint, "The bits set in both.", "2"),
  logical("|", bits.orBigint, "The bits set in either.", "7"),
  logical("^", bits.xorBigint, "The bits set in exactly one.", "5"),
  {
    kind: "scalar",
    names: ["~"],
    arity: [1, 1],
    doc: { syntax: "~a", summary: "Flips every bit.", types: "integer → the same type", example: ["~0", "-1"] },
    bind: complement,
  },
  shift("<<", "shiftleft", bits.shiftLeftBigint, "Shifts left. The count is taken modulo the type's width.", "-16"),
  shift(">>", "shiftright", bits.shiftRightBigint, "Shifts right, keeping the sign.", "-4"),
  shift(">>>", "shiftrightunsigned", bits.shiftRightUnsignedBigint, "Shifts right, filling with zeros.", "2147483644"),
];
