import { FALSE, TRUE } from "../expressions/build.js";
import type { Expression } from "../expressions/expression.js";
import { choose, type Symbolic } from "./values.js";

export interface Variable {
  readonly isConstant: boolean;
}

/** A function's variables, and what each holds at the point that has been reached. */
export class Variables {
  /** Lacks those whose declaration has not been reached. */
  values = new Map<Variable, Symbolic>();
  private readonly scopes: Map<string, Variable>[] = [];

  find(name: string): Variable | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  within<Result>(declared: readonly (readonly [string, Variable])[], work: () => Result): Result {
    this.scopes.push(new Map(declared));
    const result = work();
    for (const variable of this.scopes.pop()?.values() ?? []) this.values.delete(variable);
    return result;
  }

  /**
   * Runs both branches. Afterwards each variable holds the value from the branch that `test` picks. If `hasLeft` says
   * that a branch always returns, the variables take the other's values.
   */
  branch<Result>(
    test: Expression,
    then: () => Result,
    otherwise: () => Result,
    hasLeft?: (result: Result) => boolean,
  ): [Result, Result] {
    const before = new Map(this.values);
    const first = then();
    const afterThen = this.values;
    this.values = before;
    const second = otherwise();
    const picksThen = hasLeft?.(first) ? FALSE : hasLeft?.(second) ? TRUE : test;
    for (const [variable, value] of this.values)
      this.values.set(variable, choose(picksThen, afterThen.get(variable) ?? value, value));
    return [first, second];
  }
}
