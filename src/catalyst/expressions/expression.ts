import type { Failure } from "../../runtime/failure.js";
import type { DataType, Value } from "../../runtime/types.js";
import type { AggregateFunction } from "../functions/declaration.js";
import type { WindowCall } from "./window-call.js";

/** A resolved, typed expression. Nodes are immutable and may be shared, so a tree is in general a DAG. */
export type Expression = Shape & Facts;

/** Derived from the shape by `node`. */
export interface Facts {
  readonly nullable: boolean;
  /** Whether evaluating it can raise an error. Such a node is never evaluated outside its guard. */
  readonly fallible: boolean;
  readonly depth: number;
  /** Nodes in the tree, a shared one counted at each use. */
  readonly size: number;
}

export type Shape = { readonly type: DataType; readonly args: readonly Expression[] } & (
  | { readonly kind: "literal"; readonly value: Value }
  /** A column of the plan below. */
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
  /** In an aggregate's declaration: one of its inputs. */
  | { readonly kind: "input"; readonly index: number; readonly nullable: boolean }
  /** In an aggregate's declaration: a buffer slot, or during a merge the same slot of the later buffer. */
  | { readonly kind: "slot"; readonly name: string; readonly isOther: boolean; readonly nullable: boolean }
  /** In a slot's block form: the sum of the argument over the rows of the block. */
  | { readonly kind: "blockSum" }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
export type Attribute = ExpressionOf<"attribute">;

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
  /**
   * For `Exact` arguments: the operator that gives the same result while the operands and the result are numbers.
   * Generated code tries it inline, so a query that stays within 2^53 never meets a bigint.
   */
  readonly shortcut?: "+" | "-" | "*" | "same";
}

const isNullable = (expression: Expression): boolean => expression.nullable;

function nullability(shape: Shape): boolean {
  const { args } = shape;
  switch (shape.kind) {
    case "literal":
      return shape.value === null;
    case "attribute":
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
    case "aggregate":
      return shape.function.result.nullable;
    case "window":
      return shape.call.nullable;
  }
}

/** Makes a node of a fresh shape, which it takes over. */
export function node<S extends Shape>(shape: S): S & Facts {
  const operation = shape.kind === "call" && "run" in shape.operation ? shape.operation : undefined;
  let fallible = operation?.failure !== undefined || operation?.throws === true;
  let depth = 0;
  let size = 1;
  for (const arg of shape.args) {
    fallible ||= arg.fallible;
    depth = Math.max(depth, arg.depth);
    size += arg.size;
  }
  return Object.assign(shape, { nullable: nullability(shape), fallible, depth: depth + 1, size });
}
