// The entry of a worker thread.
import { Tinypool } from "tinypool";
import type { Plan } from "../../api/plan.js";
import type { Partial } from "../../runtime/aggregates/aggregation.js";
import type { SinterError } from "../../runtime/errors.js";
import { aggregatePart } from "./aggregate-part.js";
import { Board } from "./board.js";
import { planOf, type Recipe } from "./recipe.js";
import { type Reply, sentError, type Task } from "./task.js";

const MAX_KEPT_PLANS = 64;
/** The least recently used first. A kept plan also keeps its code optimised. */
const keptPlans = new Map<number, Plan>();

async function keptPlan(recipe: Recipe): Promise<Plan> {
  const plan = keptPlans.get(recipe.id) ?? (await planOf(recipe));
  keptPlans.delete(recipe.id);
  keptPlans.set(recipe.id, plan);
  if (keptPlans.size > MAX_KEPT_PLANS) keptPlans.delete(keptPlans.keys().next().value as number);
  return plan;
}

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
    return moved((await aggregatePart(await keptPlan(recipe), part, index, new Board(board))).partial());
  } catch (error) {
    if ((error as Error | undefined)?.name !== "SinterError") throw error;
    return { error: sentError(error as SinterError) } satisfies Reply;
  }
}
