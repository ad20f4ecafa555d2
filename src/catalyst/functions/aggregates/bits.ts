import { INT, isIntegral } from "../../../runtime/types.js";
import type { Expression } from "../../expressions/expression.js";
import { cast } from "../../types/cast.js";
import { wrongArgument } from "../../types/coercion.js";
import type { AggregateDeclaration, ScalarDeclaration } from "../declaration.js";
import { BITWISE } from "../scalar/bitwise.js";
import { allPresent, COUNT_SLOT, IS_EMPTY, input, nullIf, slotName } from "./formula.js";

const bitwise = (
  name: string,
  operator: string,
  identity: number,
  summary: string,
  result: string,
): AggregateDeclaration => ({
  kind: "aggregate",
  names: [name],
  arity: [1, 1],
  doc: { syntax: "x", summary, types: "integer → the same type", example: [`${name}(x)`, result] },
  bind(site) {
    const value = site.args[0].type.kind === "void" ? cast(site, site.args[0], INT) : site.args[0];
    if (!isIntegral(value.type)) throw wrongArgument(site, 0, "an integer");
    const { bind } = BITWISE.find(({ names }) => names.includes(operator)) as ScalarDeclaration;
    const bits = slotName("bits", value.type);
    const combined = (other: Expression): Expression => bind({ ...site, name: operator, args: [bits.own, other] });
    const x = input(0, value.type);
    const slot = bits.define({
      initial: identity,
      ignoresOrder: true,
      update: combined(x),
      merge: combined(bits.other),
    });
    return {
      inputs: [value],
      body: { guard: allPresent([x]), slots: [COUNT_SLOT, slot], result: nullIf(IS_EMPTY, bits.own) },
    };
  },
});

export const BITS: readonly AggregateDeclaration[] = [
  bitwise("bit_and", "&", -1, "The bits set in every value.", "0"),
  bitwise("bit_or", "|", 0, "The bits set in some value.", "7"),
  bitwise("bit_xor", "^", 0, "The bits set in an odd number of values.", "1"),
];
