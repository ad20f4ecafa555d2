import { javaScriptLiteral } from "../../catalyst/analyzer/analysis.js";
import type { ExpressionOf } from "../../catalyst/expressions/expression.js";
import { withinStack } from "../../catalyst/limits.js";
import { callSyntax } from "../../catalyst/parser/expressions.js";
import { literalSyntax } from "../../catalyst/parser/literals.js";
import { parseSqlExpression } from "../../catalyst/parser/queries.js";
import type { CallSyntax, SortItem, Syntax } from "../../catalyst/parser/syntax.js";
import type { Aggregate } from "../options.js";
import { invalidArgument, parseTypeText, requireString } from "./arguments.js";
import type {
  AnyColumn,
  ArithmeticOn,
  Cell,
  Checked,
  Literal,
  MadeUpName,
  NameOfText,
  Operand,
  ReadsOf,
  ValueIn,
  ValueOf,
  ValueOfType,
} from "./types.js";
import type { WindowSpec } from "./window.js";

/** @internal */
export interface Parts {
  readonly value: Syntax;
  readonly alias?: string | undefined;
  readonly ordering?: Omit<SortItem, "value"> | undefined;
  /** The users' aggregates that it calls. */
  readonly aggregates: readonly Aggregate[];
}

type Test<Reads extends string, Other = never> = Column<boolean | null, MadeUpName, Reads | ReadsOf<Other>>;
type Computed<Value, Reads extends string, Other> = Column<
  ArithmeticOn<Value | ValueOf<Other>> | null,
  MadeUpName,
  Reads | ReadsOf<Other>
>;

/** An expression over a frame's columns. In its methods a string is a value, not a column's name. */
export class Column<out Value = unknown, out Name extends string = string, out Reads extends string = never> {
  /** Only for TypeScript: the type of its values, its name, and the names of the columns that it reads. */
  declare readonly types?: { readonly value: Value; readonly name: Name; readonly reads: Reads };
  /** @internal */
  readonly parts: Parts;

  /** @internal */
  constructor(parts: Parts) {
    this.parts = parts;
  }

  alias<Alias extends string>(name: Alias): Column<Value, Alias, Reads> {
    return new Column({ ...this.parts, alias: requireString(name, "An alias") });
  }

  /** `type` is as in SQL, such as "decimal(9,2)". */
  cast<Type extends string>(type: Type): Column<ValueOfType<Type> | null, Name, Reads> {
    const value: Syntax = { kind: "cast", value: this.parts.value, type: parseTypeText(type), isTry: false };
    return new Column({ ...this.parts, value });
  }

  plus<Other extends Operand>(other: Other): Computed<Value, Reads, Other> {
    return apply("+", [this, other]);
  }

  minus<Other extends Operand>(other: Other): Computed<Value, Reads, Other> {
    return apply("-", [this, other]);
  }

  multiply<Other extends Operand>(other: Other): Computed<Value, Reads, Other> {
    return apply("*", [this, other]);
  }

  divide<Other extends Operand>(other: Other): Computed<Value, Reads, Other> {
    return apply("/", [this, other]);
  }

  mod<Other extends Operand>(other: Other): Computed<Value, Reads, Other> {
    return apply("%", [this, other]);
  }

  equalTo<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply("=", [this, other]);
  }

  notEqual<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply("not", [this.equalTo(other)]);
  }

  lt<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply("<", [this, other]);
  }

  leq<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply("<=", [this, other]);
  }

  gt<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply(">", [this, other]);
  }

  geq<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply(">=", [this, other]);
  }

  and<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply("and", [this, other]);
  }

  or<Other extends Operand>(other: Other): Test<Reads, Other> {
    return apply("or", [this, other]);
  }

  between<Low extends Operand, High extends Operand>(low: Low, high: High): Test<Reads, Low | High> {
    return apply("between", [this, low, high]);
  }

  isin<Others extends readonly Operand[]>(...values: Others): Test<Reads, Others[number]> {
    return values.length === 0 ? new Column(partsOf(false)) : apply("in", [this, ...values]);
  }

  like(pattern: string): Test<Reads> {
    return apply("like", [this, pattern]);
  }

  /** Whether a regular expression in Java's syntax matches anywhere. */
  rlike(pattern: string): Test<Reads> {
    return apply("rlike", [this, pattern]);
  }

  isNull(): Column<boolean, MadeUpName, Reads> {
    return apply("isnull", [this]);
  }

  isNotNull(): Column<boolean, MadeUpName, Reads> {
    return apply("isnotnull", [this]);
  }

  /** NULLs come first unless told otherwise. */
  asc(nulls: "first" | "last" = "first"): Column<Value, Name, Reads> {
    return this.ordered(false, nulls);
  }

  /** NULLs come last unless told otherwise. */
  desc(nulls: "first" | "last" = "last"): Column<Value, Name, Reads> {
    return this.ordered(true, nulls);
  }

  /** An aggregate over distinct arguments: SQL's DISTINCT. */
  distinct(): Column<Value, Name, Reads> {
    return this.withClause("distinct", { distinct: true }, []);
  }

  /** An aggregate over only some rows: SQL's FILTER. */
  filter<More extends string = never>(condition: AnyColumn<More>): Column<Value, Name, Reads | NoInfer<More>> {
    const { value, aggregates } = partsOf(condition);
    return this.withClause("filter", { filter: value }, aggregates);
  }

  /** Without a window, over all rows. */
  over<More extends string = never>(window?: WindowSpec<More>): Column<Value, Name, Reads | NoInfer<More>> {
    if (window !== undefined && !window?.syntax) throw invalidArgument("over takes a Window.");
    const over = window?.syntax ?? { partitionBy: [], orderBy: [] };
    return this.withClause("over", { over }, window?.aggregates ?? []);
  }

  private ordered(descending: boolean, nulls: string): Column<Value, Name, Reads> {
    if (nulls !== "first" && nulls !== "last") throw invalidArgument('NULLs come "first" or "last".');
    return new Column({ ...this.parts, ordering: { descending, nullsFirst: nulls === "first" } });
  }

  private withClause(method: string, clause: Partial<CallSyntax>, more: readonly Aggregate[]): Built {
    const { value, aggregates } = this.parts;
    if (value.kind !== "call" || value[method as keyof CallSyntax])
      throw invalidArgument(`${method} applies once, to the call of a function, as in sum("x").${method}(…).`);
    return new Column({ ...this.parts, value: { ...value, ...clause }, aggregates: [...aggregates, ...more] });
  }
}

/** @internal Fits any declared type of column. */
export type Built = Column<never, never>;

/** @internal A string is a value. */
export function partsOf(operand: unknown): Parts {
  if (operand instanceof Column) return operand.parts;
  if (Array.isArray(operand)) return apply("array", operand).parts;
  const { value, type } = javaScriptLiteral(operand) as ExpressionOf<"literal">;
  return { value: literalSyntax(value, type), aggregates: [] };
}

/** @internal A string is a column's name. */
export const namedPartsOf = (operand: unknown): Parts => partsOf(typeof operand === "string" ? col(operand) : operand);

/** @internal */
export const aggregatesOf = (parts: readonly Pick<Parts, "aggregates">[]): Aggregate[] => [
  ...new Set(parts.flatMap(({ aggregates }) => aggregates)),
];

/** @internal */
export const sortItemOf = ({ value, ordering }: Parts): SortItem => ({
  value,
  ...(ordering ?? { descending: false, nullsFirst: true }),
});

/** @internal Calls a function or an operator by its name in the catalog. */
export function apply(name: string, operands: readonly unknown[], convert = partsOf): Built {
  const parts = operands.map((operand) => convert(operand));
  const args = parts.map(({ value }) => value);
  return new Column({ value: callSyntax(name, args), aggregates: aggregatesOf(parts) });
}

/** @internal The column of this very name, even "*". */
export const nameSyntax = (name: string): Syntax => ({ kind: "name", parts: [requireString(name, "A column's name")] });

/** A column by its name, which is taken as it is: dots and backticks mean nothing. "*" stands for every column. */
export const col = <Name extends string>(name: Name): Column<ValueIn<Name>, Name, NoInfer<Checked<Name>>> =>
  new Column({ value: name === "*" ? { kind: "star" } : nameSyntax(name), aggregates: [] });

/** A constant. A whole number is an int or a bigint, as in SQL, and any other number a double. */
export const lit = <Value extends Literal>(value: Value): Column<Cell<Value>, MadeUpName> => new Column(partsOf(value));

/** An expression in SQL, with or without an alias. The names in it are checked only when the query is analysed. */
export function expr<Text extends string>(text: Text): Column<unknown, NameOfText<Text>> {
  const { value, alias } = withinStack(() => parseSqlExpression(text));
  // The span is dropped from an int, since GROUP BY and ORDER BY take an int that has one for a position.
  const isInt = value.kind === "literal" && value.type.kind === "int";
  return new Column({ value: isInt ? { ...value, span: undefined } : value, alias, aggregates: [] });
}
