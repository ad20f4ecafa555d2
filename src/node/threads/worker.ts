// The entry of a worker thread.
import { Tinypool } from "tinypool";
import type { Plan } from "../../api/plan.js";
import type { Partial } from "../../runtime/aggregates/aggregation.js";
import type { SinterError } from "../../runtime/errors.js";
import { remember } from "../../runtime/values/cache.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { planOf } from "./recipe.js";
import { type Reply, sentError, type Task } from "./task.js";

/** By their recipes' ids. A kept plan also keeps its code optimised. */
const keptPlans = new Map<string, Promise<Plan>>();

/** A reply whose large arrays change owner without being copied. */
function moved(partial: Partial): unknown {
  const arrays = partial.flatMap(({ keys, buffers }) => [buffers.numbers, ...keys.columns.map(({ values }) => values)]);
  const buffers = new Set(arrays.flatMap((array) => (ArrayBuffer.isView(array) ? array.buffer : [])));
  return Tinypool.move({
    [Tinypool.transferableSymbol]: [...buffers],
    [Tinypool.valueSymbol]: { partial } satisfies Reply,
  } as never);
}

export default async function work({ recipe, part, index, board }: Task): Promise<unknown> {
  try {
    const plan = await remember(keptPlans, String(recipe.id), () => planOf(recipe));
    return moved((await aggregatePart(plan, part, index, new Board(board))).partial());
  } catch (error) {
    if ((error as Error | undefined)?.name !== "SinterError") throw error;
    return { error: sentError(error as SinterError) } satisfies Reply;
  }
}
