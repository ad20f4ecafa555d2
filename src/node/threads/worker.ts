// The entry of a worker thread.

import type { Plan } from "../../api/plan.js";
import type { Partial } from "../../runtime/aggregates/aggregation.js";
import type { Column } from "../../runtime/columns/column.js";
import type { SinterError } from "../../runtime/errors.js";
import { remember } from "../../runtime/values/cache.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { planOf } from "./recipe.js";
import { type Reply, sentError, type Task } from "./task.js";

/** By their recipes' ids. A kept plan also keeps its code optimised. */
const keptPlans = new Map<string, Promise<Plan>>();

/** Messages share such an array. To transfer one would detach it, after which V8 checks every typed array at each use. */
function inSharedMemory<Values extends Column["values"]>(values: Values): Values {
  if (!ArrayBuffer.isView(values)) return values;
  const copy = Reflect.construct(values.constructor, [new SharedArrayBuffer(values.byteLength)]);
  copy.set(values);
  return copy;
}

const shareable = (partial: Partial): Partial =>
  partial.map(({ keys: { length, columns }, buffers }) => ({
    keys: { length, columns: columns.map((column) => ({ ...column, values: inSharedMemory(column.values) })) },
    buffers: { ...buffers, numbers: inSharedMemory(buffers.numbers) },
  }));

export default async function work({ recipe, part, index, board }: Task): Promise<Reply> {
  try {
    const plan = await remember(keptPlans, String(recipe.id), () => planOf(recipe));
    return { partial: shareable((await aggregatePart(plan, part, index, new Board(board))).partial()) };
  } catch (error) {
    if ((error as Error | undefined)?.name !== "SinterError") throw error;
    return { error: sentError(error as SinterError) };
  }
}
