import type { Ordering } from "../../runtime/sort/order.js";
import type { WindowFrame } from "../../runtime/windows/frames.js";
import type { AggregateFunction, WindowFunction } from "../functions/declaration.js";
import type { Expression, ExpressionOf } from "./expression.js";

/** A function over a window. `windowArguments` tells the node's arguments apart. */
export interface WindowCall {
  readonly function: AggregateFunction | WindowFunction;
  readonly nullable: boolean;
  readonly partitionCount: number;
  readonly orderings: readonly Ordering[];
  readonly frame: WindowFrame;
}

export interface WindowArguments {
  readonly inputs: readonly Expression[];
  readonly filter: Expression;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly Expression[];
}

export function windowArguments({ args, call }: ExpressionOf<"window">): WindowArguments {
  const order = args.length - call.orderings.length;
  const partition = order - call.partitionCount;
  return {
    inputs: args.slice(0, partition - 1),
    filter: args[partition - 1],
    partitionBy: args.slice(partition, order),
    orderBy: args.slice(order),
  };
}
