import type { Failure } from "../../runtime/failure.js";
import type { Span } from "../../runtime/span.js";
import type { DataType, Value } from "../../runtime/types.js";
import type { AggregateFunction } from "../functions/declaration.js";
import type { LogicalPlan } from "../plans/logical.js";
import type { WindowCall } from "./window-call.js";

/** A resolved, typed expression. Nodes are immutable and may be shared, so a tree is in general a DAG. */
export type Expression = Shape & Facts;

/** Derived from the shape by `node`. */
export interface Facts {
  readonly nullable: boolean;
  /** Whether evaluating it can raise an error. Such a node is evaluated only where the conditions ahead of it hold. */
  readonly fallible: boolean;
  readonly depth: number;
  /** Nodes in the tree, a shared one counted at each use. */
  readonly size: number;
  /** The `KIND_BITS` of all nodes in the tree. */
  readonly kinds: number;
}

export type Shape = { readonly type: DataType; readonly args: readonly Expression[] } & (
  | { readonly kind: "literal"; readonly value: Value }
  /** In a physical plan: the column at this position of a batch. */
  | { readonly kind: "column"; readonly index: number; readonly name: string; readonly nullable: boolean }
  /** In a logical plan: a column of the operators below. */
  | { readonly kind: "attribute"; readonly id: number; readonly name: string; readonly nullable: boolean }
  /** `name` is only for display. Arguments are evaluated in order, up to the first NULL. */
  | { readonly kind: "call"; readonly name: string; readonly operation: Operation }
  /** Three-valued, evaluated in order up to the first operand that decides. */
  | { readonly kind: "and" | "or" }
  /** Pairs of condition and value, then the value otherwise. */
  | { readonly kind: "case" }
  | { readonly kind: "coalesce" }
  | { readonly kind: "isNull" | "isNotNull" }
  /** Whether the argument is one of these non-null values. */
  | { readonly kind: "in"; readonly values: ReadonlySet<Value> }
  /** The function's inputs, then the FILTER condition. */
  | { readonly kind: "aggregate"; readonly function: AggregateFunction; readonly distinct: boolean }
  | { readonly kind: "window"; readonly call: WindowCall }
  /** The operands of IN, then the values of the subquery's parameters. The analyzer turns it into a join. */
  | { readonly kind: "subquery"; readonly subquery: Subquery }
  /** In an aggregate's declaration: one of its inputs. */
  | { readonly kind: "input"; readonly index: number; readonly nullable: boolean }
  /** In an aggregate's declaration: a buffer slot, or during a merge the same slot of the later buffer. */
  | { readonly kind: "slot"; readonly name: string; readonly isOther: boolean; readonly nullable: boolean }
  /** In a slot's block form: the sum of the argument over the rows of the block. */
  | { readonly kind: "blockSum" }
);

export interface Subquery {
  readonly type: "scalar" | "exists" | "in";
  readonly plan: LogicalPlan;
  /** What the plan reads in place of the outer row's values. */
  readonly parameters: readonly Attribute[];
  /** Over the plan: the value, or what the operands of IN are compared with. */
  readonly columns: readonly Expression[];
  readonly span: Span | undefined;
}

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
export type Attribute = ExpressionOf<"attribute">;
export type ColumnRef = ExpressionOf<"column">;

export type BinaryOperator =
  | ("+" | "-" | "*" | "/" | "%" | "**")
  | ("<" | "<=" | ">" | ">=" | "===" | "!==")
  | ("&" | "|" | "^" | "<<" | ">>" | ">>>");

/** "same" changes the type and leaves the value. */
export type UnaryOperator = "negate" | "!" | "~" | "same";

export type RuntimeFunction = (...values: never[]) => Value;

/** What a call computes: one of JavaScript's operators, or a function. */
export type Operation = { readonly operator: BinaryOperator | UnaryOperator } | FunctionOperation;

export interface FunctionOperation {
  /** A pure function. Those of built-ins are exports of `sinter/runtime`, which is how standalone modules name them. */
  readonly run: RuntimeFunction;
  /** Passed after the arguments. Plain data. */
  readonly constants?: readonly Value[];
  /** Whether `run` can return null. */
  readonly returnsNull?: boolean;
  /** Raised in place of a null result. */
  readonly failure?: Failure | undefined;
  /** Whether `run` also takes NULL arguments. Otherwise any NULL argument gives NULL. */
  readonly acceptsNull?: boolean;
  /** Whether `run` can throw. */
  readonly throws?: boolean;
  /** Whether the text that it gives stands for the same number or date as its first argument does. */
  readonly keepsSpelling?: boolean;
  /**
   * For `Exact` arguments: the operator that gives the same result while the operands and the result are numbers.
   * Generated code tries it inline, so a query that stays within 2^53 never meets a bigint.
   */
  readonly shortcut?: "+" | "-" | "*" | "same";
}

const isNullable = (expression: Expression): boolean => expression.nullable;

function nullability(shape: Shape, args: readonly Expression[]): boolean {
  switch (shape.kind) {
    case "literal":
      return shape.value === null;
    case "attribute":
    case "column":
    case "input":
    case "slot":
      return shape.nullable;
    case "call":
      if ("operator" in shape.operation) return args.some(isNullable);
      if (shape.operation.returnsNull && !shape.operation.failure) return true;
      return !shape.operation.acceptsNull && args.some(isNullable);
    case "and":
    case "or":
    case "in":
      return args.some(isNullable);
    case "case":
      return args.some((arg, at) => arg.nullable && (at % 2 === 1 || at === args.length - 1));
    case "coalesce":
      return args.every(isNullable);
    case "isNull":
    case "isNotNull":
    case "blockSum":
      return false;
    case "subquery": {
      const { type, columns } = shape.subquery;
      return type === "scalar" || [...args.slice(0, columns.length), ...columns].some(isNullable);
    }
    case "aggregate":
      return shape.function.result.nullable;
    case "window":
      return shape.call.nullable;
  }
}

/** A bit for each kind of node. */
export const KIND_BITS: Readonly<Record<Shape["kind"], number>> = {
  literal: 1,
  attribute: 2,
  call: 4,
  and: 8,
  or: 16,
  case: 32,
  coalesce: 64,
  isNull: 128,
  isNotNull: 256,
  in: 512,
  aggregate: 1024,
  window: 2048,
  input: 4096,
  slot: 8192,
  blockSum: 16384,
  column: 32768,
  subquery: 65536,
};

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** Makes a node. Every node has every field, so that V8 sees one shape: that halves the time of compiling a query. */
export function node<S extends Shape>(shape: S, args: readonly Expression[] = shape.args): S & Facts {
  const given = shape as Partial<Record<KeysOf<Shape>, unknown>>;
  const operation = shape.kind === "call" && "run" in shape.operation ? shape.operation : undefined;
  let fallible = operation?.failure !== undefined || operation?.throws === true;
  let depth = 0;
  let size = 1;
  let kinds = KIND_BITS[shape.kind];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at];
    fallible ||= arg.fallible;
    depth = Math.max(depth, arg.depth);
    size += arg.size;
    kinds |= arg.kinds;
  }
  const { kind, type, value, id, name, values, distinct, call, index, isOther } = given;
  const made = {
    kind,
    type,
    args,
    value,
    id,
    name,
    operation: given.operation,
    values,
    function: given.function,
    distinct,
    call,
    index,
    isOther,
    subquery: given.subquery,
    nullable: nullability(shape, args),
    fallible,
    depth: depth + 1,
    size,
    kinds,
  } satisfies Record<KeysOf<Shape>, unknown> & Facts;
  return made as unknown as S & Facts;
}
