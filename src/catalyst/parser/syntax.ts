// The parsed plan: what SQL text and DataFrame calls both become. Names and functions are not yet resolved.

import type { Ordering } from "../../runtime/sort/order.js";
import type { Span } from "../../runtime/span.js";
import type { DataType, Value } from "../../runtime/types.js";
import type { Expression } from "../expressions/expression.js";

interface Located {
  readonly span?: Span | undefined;
}

export type Syntax = Located &
  /** A timestamp's `value` is that in UTC. For another zone the analyzer reads `timeText` again. */
  (
    | { readonly kind: "literal"; readonly value: Value; readonly type: DataType; readonly timeText?: string }
    /** A column or an alias, after its table's name if there are two parts. */
    | { readonly kind: "name"; readonly parts: readonly string[] }
    | {
        readonly kind: "star";
        readonly qualifier?: string | undefined;
        readonly except?: readonly Syntax[] | undefined;
      }
    /** `:name`, or the position of a `?`. */
    | { readonly kind: "parameter"; readonly name: string | number }
    | { readonly kind: "cast"; readonly value: Syntax; readonly type: DataType; readonly isTry: boolean }
    /** `operands` are those before IN. */
    | {
        readonly kind: "subquery";
        readonly type: "scalar" | "exists" | "in";
        readonly query: Query;
        readonly operands: readonly Syntax[];
      }
    /** What a star expands to. */
    | { readonly kind: "resolved"; readonly name: string; readonly expression: Expression }
    | CallSyntax
  );

/** A function or an operator, by its name in the catalog. */
export interface CallSyntax extends Located {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly distinct?: boolean | undefined;
  /** True for IGNORE NULLS, false for RESPECT NULLS. */
  readonly ignoreNulls?: boolean | undefined;
  readonly withinGroup?: readonly SortItem[] | undefined;
  readonly filter?: Syntax | undefined;
  readonly over?: WindowSyntax | undefined;
}

export interface SortItem extends Ordering {
  readonly value: Syntax;
}

export type BoundSyntax =
  | { readonly kind: "current" }
  /** Without an amount it is UNBOUNDED. */
  | { readonly kind: "preceding" | "following"; readonly amount?: Syntax | undefined };

export interface FrameSyntax {
  readonly unit: "rows" | "range";
  readonly start: BoundSyntax;
  readonly end: BoundSyntax;
}

export type WindowSyntax = Located &
  (
    | { readonly reference: string }
    | {
        readonly partitionBy: readonly Syntax[];
        readonly orderBy: readonly SortItem[];
        readonly frame?: FrameSyntax | undefined;
      }
  );

export interface SelectItem {
  readonly value: Syntax;
  readonly alias?: string | undefined;
  /** For the columns of a generator, as in `AS (position, value)`. */
  readonly aliases?: readonly string[] | undefined;
}

export interface GroupBy {
  /** Every key as written. A key may be repeated. */
  readonly keys: readonly Syntax[];
  /** With ROLLUP, CUBE or GROUPING SETS: each set, as indexes into `keys`. */
  readonly sets?: readonly (readonly number[])[] | undefined;
}

export interface Select extends Located {
  readonly kind: "select";
  readonly items: readonly SelectItem[];
  /** From a DataFrame: changes the items once their stars are written out, and so the columns' names are known. */
  readonly edit?: ((items: SelectItem[]) => SelectItem[]) | undefined;
  readonly distinct?: boolean | undefined;
  readonly from?: Query | undefined;
  readonly where?: Syntax | undefined;
  readonly groupBy?: GroupBy | undefined;
  readonly having?: Syntax | undefined;
  readonly windows?: readonly (readonly [name: string, window: WindowSyntax])[] | undefined;
  readonly qualify?: Syntax | undefined;
  readonly orderBy?: readonly SortItem[] | undefined;
  readonly limit?: Syntax | undefined;
  readonly offset?: Syntax | undefined;
}

/** A column for each aggregate and each of the listed values. */
export interface Pivot extends Located {
  readonly kind: "pivot";
  readonly input: Query;
  /** Undefined stands for every column that the pivot does not read. */
  readonly keys?: readonly SelectItem[] | undefined;
  readonly aggregates: readonly SelectItem[];
  readonly columns: readonly Syntax[];
  /** Each has a constant for each of `columns`. */
  readonly values: readonly { readonly row: readonly Syntax[]; readonly alias?: string | undefined }[];
}

/** A row for each of `sets`: its label, and its columns under `valueNames`. */
export interface Unpivot extends Located {
  readonly kind: "unpivot";
  readonly input: Query;
  readonly includesNulls: boolean;
  readonly valueNames: readonly string[];
  readonly labelName: string;
  readonly sets: Pivot["values"];
}

export interface Join extends Located {
  readonly kind: "join";
  readonly type: "inner" | "left" | "right" | "full" | "semi" | "anti";
  /** Undefined for a LATERAL VIEW without FROM. */
  readonly left: Query | undefined;
  readonly right: Query;
  /** Whether the right side may read the columns of the left. */
  readonly isLateral?: boolean | undefined;
  readonly on?: Syntax | undefined;
  readonly using?: readonly string[] | "natural" | undefined;
  /** The MATCH_CONDITION of an ASOF join. */
  readonly match?: Syntax | undefined;
}

export interface SetOperation extends Located {
  readonly kind: "set";
  readonly operator: "union" | "intersect" | "except";
  readonly all: boolean;
  /** Two, or for a union any number. */
  readonly inputs: readonly Query[];
  /** From a DataFrame: columns are matched by their names. */
  readonly byName?: "exact" | "allowMissing" | undefined;
}

/** A table that WITH defines. */
export type Definition = Query & { readonly kind: "alias"; readonly maxLevels?: number | undefined };

export type Query = Located &
  (
    | Select
    | Pivot
    | Unpivot
    | Join
    | SetOperation
    /** A generator, such as `explode`. */
    | { readonly kind: "function"; readonly call: CallSyntax }
    /** `isPath` if it was written as a string, as in `FROM 'sales.csv'`. */
    | { readonly kind: "table"; readonly name: string; readonly isPath?: boolean | undefined }
    | { readonly kind: "values"; readonly rows: readonly (readonly Syntax[])[] }
    | { readonly kind: "range"; readonly args: readonly Syntax[] }
    | {
        readonly kind: "alias";
        readonly input: Query;
        readonly name: string | undefined;
        readonly columns?: readonly string[] | undefined;
      }
    | {
        readonly kind: "with";
        readonly isRecursive: boolean;
        readonly definitions: readonly Definition[];
        readonly body: Query;
      }
  );
