import type { Plan } from "../../src/index.js";
import type { Timing } from "../messages.js";
import { previewOf } from "./preview.js";
import type { LoadedTable } from "./tables.js";

const MAX_RUNS = 5;
/** No further round starts after this long. */
const BUDGET_MILLISECONDS = 1_200;

/** The engines take turns on the same rows. Yields before each run, where the caller may give up. */
export function* timeEngines(plans: readonly Plan[], { tables }: LoadedTable): Generator<undefined, Timing> {
  const best: Partial<Record<Plan["engine"], number>> = {};
  const deadline = performance.now() + BUDGET_MILLISECONDS;
  const answers = new Set<string>();
  let runs = 0;
  do {
    for (const plan of plans) {
      yield;
      const start = performance.now();
      const result = plan.run(tables);
      best[plan.engine] = Math.min(best[plan.engine] ?? Infinity, performance.now() - start);
      answers.add(JSON.stringify(previewOf(result)));
      if (answers.size > 1) throw new Error("Two runs gave different answers. This is a fault in sinter.");
    }
  } while (++runs < MAX_RUNS && performance.now() < deadline);
  return { compiled: best.compiled, interpreted: best.interpreted as number, runs };
}
