// Formulas of doubles, written as arithmetic.
import { BOOLEAN, DOUBLE } from "../../../runtime/types.js";
import { call, double, operate } from "../../expressions/build.js";
import type { BinaryOperator, Expression } from "../../expressions/expression.js";

/** The operators, from those that bind least. */
const LEVELS = [/^[<>=]/, /^[+-]$/, /^[*/]$/];

/**
 * The tree of a formula with `+ - * /`, parentheses, numbers, `sqrt(…)`, and at most one of `= < > >=`. The arithmetic
 * is IEEE's, from left to right, so the order in which it is written decides the last bit.
 */
export function math(texts: TemplateStringsArray, ...values: readonly Expression[]): Expression {
  const tokens = texts.flatMap((text, at) => [...(text.match(/\w[\w.]*|>=|\S/g) ?? []), values[at]]).reverse();

  function operand(): Expression {
    const token = tokens.pop() as string | Expression;
    if (token === "sqrt") return call("sqrt", DOUBLE, [operand()], { run: Math.sqrt });
    if (token !== "(") return typeof token === "string" ? double(Number(token)) : token;
    const inner = chain(0);
    tokens.pop();
    return inner;
  }

  function chain(level: number): Expression {
    if (level === LEVELS.length) return operand();
    let left = chain(level + 1);
    while (LEVELS[level].test(tokens.at(-1) as string)) {
      const name = tokens.pop() as BinaryOperator | "=";
      left = operate(name === "=" ? "===" : name, level === 0 ? BOOLEAN : DOUBLE, [left, chain(level + 1)], name);
    }
    return left;
  }

  return chain(0);
}
