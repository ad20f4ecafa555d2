import type { Ordering } from "../../runtime/sort/order.js";
import type { Frame } from "../../runtime/windows/frames.js";
import type { AggregateFunction, WindowFunction } from "../functions/declaration.js";

/**
 * A function over a window. The node's arguments are the function's inputs, a FILTER condition if it is an aggregate,
 * the PARTITION BY expressions and the ORDER BY expressions.
 */
export interface WindowCall {
  readonly function: AggregateFunction | WindowFunction;
  readonly nullable: boolean;
  readonly partitionCount: number;
  readonly orderings: readonly Ordering[];
  readonly frame: Frame;
}
