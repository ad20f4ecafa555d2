import { apply, Column } from "./column.js";
import type { AnyColumn, MadeUpName, Operand, ReadsOf, ValueOf } from "./types.js";

/** A chain of conditions and their values. It is NULL where none holds, unless `otherwise` ends it. */
export class When<out Value, out Reads extends string> extends Column<Value | null, MadeUpName, Reads> {
  private readonly branches: readonly unknown[];

  /** @internal */
  constructor(branches: readonly unknown[]) {
    super(apply("case", [...branches, null]).parts);
    this.branches = branches;
  }

  when<Test extends AnyColumn, Then extends Operand>(
    condition: Test,
    value: Then,
  ): When<Value | ValueOf<Then>, Reads | ReadsOf<Test | Then>> {
    return new When([...this.branches, condition, value]);
  }

  otherwise<Else extends Operand>(value: Else): Column<Value | ValueOf<Else>, MadeUpName, Reads | ReadsOf<Else>> {
    return apply("case", [...this.branches, value]);
  }
}

/** SQL's CASE. A string is a value here. */
export const when = <Test extends AnyColumn, Then extends Operand>(
  condition: Test,
  value: Then,
): When<ValueOf<Then>, ReadsOf<Test | Then>> => new When([condition, value]);
