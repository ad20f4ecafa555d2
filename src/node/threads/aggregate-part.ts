import type { Plan } from "../../api/plan.js";
import { type RunOptions, scan } from "../../api/run-async.js";
import type { Batch } from "../../runtime/columns/column.js";
import { checkMemory } from "../../runtime/memory.js";
import type { State } from "../../runtime/state/state.js";
import type { ScanRequest } from "../../runtime/tables/request.js";
import { StreamingTable } from "../../runtime/tables/streaming.js";
import type { Field } from "../../runtime/types.js";
import { openPart } from "../open-part.js";
import type { Board } from "./board.js";
import { isInMemory, type Part } from "./parts.js";
import { restored } from "./sharing.js";

/** Batches that already have the plan's fields. */
class ReadyBatches extends StreamingTable {
  constructor(private readonly batches: readonly Batch[]) {
    super();
  }

  async fields(): Promise<readonly Field[]> {
    return [];
  }

  async *scan({ onProgress }: ScanRequest): AsyncGenerator<Batch> {
    let done = 0;
    for (const batch of this.batches) {
      yield restored(batch);
      done += batch.length;
      onProgress?.({ done, total: undefined });
    }
  }
}

/** What each thread does, the calling one included. The state is worthless if the board was stopped. */
export async function aggregatePart(
  plan: Plan,
  part: Part,
  index: number,
  board: Board,
  { signal, onProgress }: RunOptions = {},
): Promise<State> {
  const state = plan.createState();
  const batches = scan(
    plan,
    isInMemory(part) ? new ReadyBatches(part) : openPart(part),
    {
      signal,
      onProgress(progress) {
        board.setProgress(index, progress.done);
        onProgress?.(progress);
      },
    },
    state.execution.findings,
  );
  try {
    for await (const batch of batches) {
      if (board.isStopped) break;
      state.input.push(batch);
      board.setMemory(index, state.aggregation.bytes);
      checkMemory(board.memory, plan.program.memoryLimit);
    }
  } finally {
    state.execution.scratch.reclaim();
  }
  return state;
}
