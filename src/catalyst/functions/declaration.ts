import type { StateCheck } from "../../runtime/aggregates/buffers.js";
import type { Ordering } from "../../runtime/sort/order.js";
import type { Span } from "../../runtime/span.js";
import type { DataType, Field, Value } from "../../runtime/types.js";
import { UTC } from "../../runtime/types.js";
import type { WindowAlgorithm } from "../../runtime/windows/context.js";
import type { TrackerMaker } from "../../runtime/windows/tracking.js";
import type { Attribute, Expression } from "../expressions/expression.js";

/**
 * What a failed cast, an overflow or a division by zero gives.
 * - ansi: an error.
 * - legacy: NULL, or Java's wrapped value.
 * - try: NULL.
 */
export type Mode = "ansi" | "legacy" | "try";

/** The options of a query that change what its expressions mean. */
export interface Setting {
  readonly mode: Mode;
  readonly zone: string;
}

export const DEFAULT_SETTING: Setting = { mode: "ansi", zone: UTC };

/** Where in a query an expression is being built. */
export interface Context extends Setting {
  readonly span: Span | undefined;
}

/** One use of a function, with its arguments resolved but not yet cast. */
export interface CallSite extends Context {
  /** In lower case: which of the declaration's names was used. */
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface AggregateCallSite extends CallSite {
  /** For each argument that was given by name, its index in `args`. These come last. */
  readonly named: Readonly<Partial<Record<string, number>>>;
  readonly distinct: boolean;
  readonly ignoreNulls: boolean;
  /** Whether RESPECT NULLS is written. */
  readonly respectNulls?: boolean;
  readonly withinGroup: readonly (Ordering & { readonly expression: Expression })[];
  /** To be asked by an aggregate that puts an argument's values in order. */
  readonly orderOf?: (arg: Expression) => Order | undefined;
}

/** How to order a string that stands for a number or a date. */
export interface Order {
  /** What to compare. NULL if the string stands for nothing. */
  readonly key: (text: Expression) => Expression;
  /** What to give as the least or greatest. */
  readonly result: (text: Expression) => Expression;
}

/** A function's entry in the reference. */
export interface Documentation {
  /** The parameters, such as "y, x" or "text, start[, length]". For an operator, the whole form. */
  readonly syntax: string;
  readonly summary: string;
  /** Such as "numeric, numeric → double". */
  readonly types: string;
  /** What NULL arguments, and for an aggregate no rows, give. Left out if that is the usual for its kind. */
  readonly nulls?: string;
  /** An expression and its value as text. Those of aggregates and windows read the reference's sample table. */
  readonly example: readonly [expression: string, result: string];
}

/** What the analyzer must know of a function to bind it to text that stands for a number or a date. */
export interface SpellingTraits {
  /** Whether its result is a value that it was given: for an aggregate or a window, one of its first argument's. */
  readonly picksValue?: boolean | undefined;
  /** Whether it compares its arguments with each other, and for what. */
  readonly compares?: "order" | "equality";
  /** Whether a call with so many arguments reads a text as CAST does, though its tree holds no cast. */
  readonly castsText?: (argumentCount: number) => boolean;
}

interface Declared extends SpellingTraits {
  /** In lower case. The first is the main name. */
  readonly names: readonly string[];
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  readonly doc: Documentation;
  /** The name of an unaliased result column, where Spark's is not `name(args)`. */
  readonly columnName?: (args: readonly string[], name: string, hasNullsClause: boolean) => string;
}

export interface ScalarDeclaration extends Declared {
  readonly kind: "scalar";
  readonly takesIntervals?: boolean;
  /** The name of an unaliased result column, where Spark turns the call into another for arguments of these types. */
  readonly rewrittenName?: (args: readonly string[], types: readonly DataType[]) => string | undefined;
  /** Checks and casts the arguments, and builds the tree that computes the function. */
  readonly bind: (site: CallSite) => Expression;
}

export interface AggregateDeclaration extends Declared {
  readonly kind: "aggregate";
  /** Whether a repeated value changes nothing. DISTINCT is then dropped, as in Spark. */
  readonly ignoresDuplicates?: boolean;
  /** Whether PIVOT calls it with IGNORE NULLS, as Spark's does. */
  readonly ignoresNullsInPivot?: boolean;
  readonly clauses?: readonly ("IGNORE NULLS" | "WITHIN GROUP")[];
  /** The optional arguments that it takes by name, as in `weight => w`. `arity` does not count them. */
  readonly parameters?: readonly string[];
  /** For a user's aggregate: text that changes if its states' meaning does. Serialised states are tied to it. */
  readonly identity?: string;
  /** Checks and casts the arguments, and declares the aggregate for their types. */
  readonly bind: (site: AggregateCallSite) => { readonly inputs: readonly Expression[]; readonly body: AggregateBody };
}

export interface WindowDeclaration extends Declared {
  readonly kind: "window";
  readonly clauses?: readonly "IGNORE NULLS"[];
  /** The frame that the function is defined on, if a query may not choose another. */
  readonly fixedFrame?: "running rows" | "running range" | "none";
  readonly bind: (site: AggregateCallSite) => { readonly inputs: readonly Expression[]; readonly body: WindowBody };
}

/** The grouping sets of a query. `id` has a bit for each key, the first key's highest, set if a row's set lacks it. */
export interface GroupingSets {
  readonly id: Attribute;
  readonly keyCount: number;
  /** -1 if the expression is not a key. */
  readonly indexOfKey: (expression: Expression) => number;
}

export interface GroupingDeclaration extends Declared {
  readonly kind: "grouping";
  readonly bind: (site: CallSite, sets: GroupingSets) => Expression;
}

/** The rows that a generator gives for one row. */
export interface GeneratorBody {
  readonly columns: readonly Field[];
  /** Their values, if their number is fixed. Otherwise there is a row for each element of the one input. */
  readonly rows?: readonly (readonly Expression[])[];
  /** Whether an array without elements gives a row of NULLs. */
  readonly isOuter?: boolean;
}

export interface GeneratorDeclaration extends Declared {
  readonly kind: "generator";
  readonly bind: (site: CallSite) => { readonly inputs: readonly Expression[]; readonly body: GeneratorBody };
}

export type Declaration =
  ScalarDeclaration | AggregateDeclaration | WindowDeclaration | GroupingDeclaration | GeneratorDeclaration;

/** One value of an aggregate's buffer. Every expression sees the slots as they were before the step. */
export interface Slot {
  /** Part of the state format: renaming a built-in's slot needs a migration. */
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly initial: Value;
  readonly check?: StateCheck | undefined;
  /** Whether it only receives a tracker's result. Its formulas then say nothing of what it holds. */
  readonly isTracked?: boolean;
  /** Whether it is a list of doubles, to which the update appends its one input. The planner keeps those in pages. */
  readonly isNumberList?: boolean | undefined;
  /** Whether the order of rows changes nothing but rounding. Only then is a grouping set merged from a finer one. */
  readonly ignoresOrder?: boolean | undefined;
  /** Over slots and inputs. */
  readonly update: Expression;
  /** Over this buffer's slots and those of a buffer of later rows. */
  readonly merge: Expression;
  /** Optional: the update for a whole block of rows, over slots and `blockSum`s, and when it may be used. */
  readonly block?: { readonly update: Expression; readonly ready: Expression } | undefined;
}

/** An aggregate as expression trees over `input` and `slot` nodes. */
export interface AggregateBody {
  /** A row counts only if all of these are true. */
  readonly guard: readonly Expression[];
  readonly slots: readonly Slot[];
  /** Over the slots. With no slots it is a replacement: an expression of other aggregates of the inputs. */
  readonly result: Expression;
  /**
   * How the aggregate runs over a window's frames, if not by merging its slots. A tracker is told of each row that
   * enters or leaves the frame, and gives the result.
   */
  readonly tracker?: TrackerDeclaration | undefined;
}

export interface TrackerDeclaration {
  /** An export of `sinter/runtime`. */
  readonly run: TrackerMaker;
  /** Over `input` nodes. They are evaluated only for rows that pass the guard. */
  readonly inputs: readonly Expression[];
  readonly constants: readonly Value[];
}

export interface AggregateFunction extends AggregateBody, Pick<SpellingTraits, "picksValue"> {
  readonly name: string;
  /** Tells apart the aggregates inside one replacement. Part of the state format. */
  readonly part?: number;
}

export interface WindowBody {
  readonly type: DataType;
  readonly nullable: boolean;
  /** An export of `sinter/runtime`. */
  readonly run: WindowAlgorithm;
  readonly constants: readonly Value[];
  /** Whether the result is at most n only for rows among a partition's first n and their peers. */
  readonly isRank?: boolean;
}

export interface WindowFunction extends WindowBody, Pick<SpellingTraits, "picksValue"> {
  readonly name: string;
}
