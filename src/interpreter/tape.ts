import type { Expression } from "../catalyst/expressions/expression.js";

const OPERATORS = ["+", "-", "*", "/"];

/** The index in `OPERATORS` of arithmetic on doubles that cannot fail, and otherwise -1. */
export const operatorOf = (node: Expression): number =>
  node.kind === "call" && "operator" in node.operation && node.type.kind === "double" && !node.fallible
    ? OPERATORS.indexOf(node.operation.operator)
    : -1;

/**
 * Arithmetic as a list of instructions on an array of registers. It is several times as fast as a closure for each
 * node, which costs a call and a boxed number. Every node has a register, and so is computed once. No root may be NULL.
 */
export class Tape {
  readonly registers: Float64Array;
  /** The register of each root. */
  readonly results: readonly number[];
  /** Four numbers each: the operator, and the registers of its result and its two operands. */
  readonly #instructions: number[] = [];
  /** The nodes that are not arithmetic. The caller fills their registers before each run. */
  readonly leaves: { readonly register: number; readonly node: Expression }[] = [];

  constructor(roots: readonly Expression[]) {
    const known = new Map<Expression, number>();
    const registerOf = (node: Expression): number => {
      if (known.has(node)) return known.get(node) as number;
      const operator = operatorOf(node);
      const operands = operator < 0 ? [] : node.args.map(registerOf);
      const register = known.size;
      if (operator < 0) this.leaves.push({ register, node });
      else this.#instructions.push(operator, register, ...operands);
      known.set(node, register);
      return register;
    };
    this.results = roots.map(registerOf);
    this.registers = new Float64Array(known.size);
  }

  run(): void {
    const { registers } = this;
    const code = this.#instructions;
    for (let at = 0; at < code.length; at += 4) {
      const operator = code[at];
      const a = registers[code[at + 2]];
      const b = registers[code[at + 3]];
      registers[code[at + 1]] = operator === 0 ? a + b : operator === 1 ? a - b : operator === 2 ? a * b : a / b;
    }
  }
}
