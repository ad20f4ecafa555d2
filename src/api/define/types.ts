// The forms of an aggregate's definition.
import type { AnyColumn, Literal, ValueOfType } from "../dataframe/types.js";
import type { Aggregate } from "../options.js";

/** An aggregate that knows the type of its results. */
export interface TypedAggregate<Value = unknown> extends Aggregate {
  /** Only for TypeScript. */
  readonly types?: { readonly value: Value };
}

/** SQL types by name, in the order of the arguments. A row with a NULL is skipped, unless the type ends in "| null". */
export type Inputs = Readonly<Record<string, string>>;

type InputValue<Type extends string> = Type extends `${infer Present}| null` | `${infer Present}|null`
  ? InputValue<Present> | null
  : Lowercase<Type> extends `${"bigint" | "long"}${"" | " "}`
    ? bigint
    : ValueOfType<Type>;

export type InputRow<Given extends Inputs> = { -readonly [Name in keyof Given]: InputValue<Given[Name]> };

export type SlotValue = number | boolean | string | null;

/** A slot that starts as a bare null is taken to hold numbers. Write `null as string | null` for another type. */
export type BufferOf<Initial> = {
  -readonly [Name in keyof Initial]: [Initial[Name]] extends [null] ? number | null : Widen<Initial[Name]>;
};
export type Widen<Value> = Value extends number
  ? number
  : Value extends boolean
    ? boolean
    : Value extends string
      ? string
      : null;

interface Named<Given extends Inputs> {
  readonly name: string;
  readonly inputs: Given;
}

/** The functions are read, not called. Each may also be given as its source. */
export interface FunctionDefinition<Given extends Inputs, Initial, Constants, Value> extends Named<Given> {
  readonly buffer: Initial;
  /** Values from outside the functions, which get them as their last argument. */
  readonly constants?: Constants;
  readonly update:
    | string
    | NoInfer<(buffer: BufferOf<Initial>, row: InputRow<Given>, constants: Constants) => BufferOf<Initial>>;
  /** `later` holds rows that come after those of `buffer`. Either may be empty. */
  readonly merge:
    | string
    | NoInfer<(buffer: BufferOf<Initial>, later: BufferOf<Initial>, constants: Constants) => BufferOf<Initial>>;
  readonly evaluate: string | ((buffer: NoInfer<BufferOf<Initial>>, constants: NoInfer<Constants>) => Value);
}

/** A Column, or an expression in SQL. */
export type Formula = string | AnyColumn;

export interface SlotDefinition {
  /** By default that of `initial`, and double for null. */
  readonly type?: string;
  readonly initial: Literal;
  /** Over the slots and the inputs. */
  readonly update: Formula;
  /** Over the slots, and those of a buffer of later rows as `other.name`. */
  readonly merge: Formula;
  /** The update for a whole block of rows, over the slots and `block_sum(…)`. */
  readonly block?: Formula;
}

export interface SlotsDefinition extends Named<Inputs> {
  readonly slots: Readonly<Record<string, SlotDefinition>>;
  /** Over the inputs: the rows that count. */
  readonly where?: Formula;
  /** Over the slots: when the block formulas may be used. */
  readonly blockWhen?: Formula;
  /** Over the slots. */
  readonly result: Formula;
}

export interface ComposedDefinition extends Named<Inputs> {
  /** Over aggregates of the inputs. */
  readonly result: Formula;
  /** Your own aggregates that `result` calls by name. */
  readonly aggregates?: readonly Aggregate[];
}

/** `update` and `merge` return the new state, or change their first argument and return nothing. */
export interface ImperativeDefinition<Given extends Inputs, State, Returns extends string> extends Named<Given> {
  readonly returns: Returns;
  /** Change it when the meaning of the state changes, so that older saved states are refused. */
  readonly version?: number | string;
  /** Plain data: primitives, arrays, typed arrays, objects, Map, Set and Date. */
  readonly create: () => State;
  // biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement has to fit
  readonly update: NoInfer<(state: State, row: InputRow<Given>) => State | void>;
  // biome-ignore lint/suspicious/noConfusingVoidType: as for update
  readonly merge: NoInfer<(state: State, later: State) => State | void>;
  readonly evaluate: NoInfer<(state: State) => ResultValue<Returns> | null | undefined>;
}

type ResultValue<Type extends string> =
  Lowercase<Type> extends "bigint" | "long"
    ? number | bigint
    : Lowercase<Type> extends `dec${string}`
      ? string | number | bigint
      : ValueOfType<Type>;
