// The worker threads. They start at first use, stay warm between runs, and never keep the process alive.
import { createRequire } from "node:module";
import { Tinypool } from "tinypool";
import { printable, SinterError } from "../../runtime/errors.js";
import { heapLimit } from "../../runtime/memory/heap.js";
import type { Reply, Task } from "./task.js";

/** An idle worker ends after this long, and so lets go of its memory. */
const IDLE_MILLISECONDS = 30_000;

const workers: (PooledWorker | undefined)[] = [];

function workerFailure(cause: unknown): SinterError {
  const detail = printable(cause instanceof Error ? cause.message : String(cause));
  const reason = `A worker thread failed (${detail}), so the query has no result. Try it on one thread.`;
  return new SinterError("WORKER_FAILED", reason, { cause });
}

/** A pool of one worker. A plan's nth part always goes to the same worker, where V8 has already optimised its code. */
class PooledWorker {
  private readonly pool = new Tinypool({
    filename: createRequire(import.meta.url).resolve("#worker"),
    minThreads: 1,
    maxThreads: 1,
    // The host's own flags, such as --input-type, may not suit a worker.
    execArgv: [],
    // V8 applies --max-old-space-size to a worker all the same, and this is how its guard on the heap learns of it.
    resourceLimits: Number.isFinite(heapLimit()) ? { maxOldGenerationSizeMb: heapLimit() / 2 ** 20 } : {},
  });
  private readonly waiting = new Set<(failure: SinterError) => void>();
  private readonly idleTimer = setTimeout(() => this.waiting.size === 0 && this.end("idle"), IDLE_MILLISECONDS).unref();

  constructor(private readonly index: number) {
    this.pool.on("error", (error) => this.end(error));
    // The pool itself does not notice a worker that exits without an error.
    this.pool.threads[0].once("exit", (code) => this.end(`it exited with code ${code}`));
  }

  run(task: Task): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      this.pool
        .run(task)
        .then(resolve, (cause) => reject(workerFailure(cause)))
        .finally(() => {
          this.waiting.delete(reject);
          this.idleTimer.refresh();
        });
    });
  }

  private end(cause: unknown): void {
    if (workers[this.index] !== this) return;
    workers[this.index] = undefined;
    for (const reject of this.waiting) reject(workerFailure(cause));
    this.pool.destroy().catch(() => undefined);
  }
}

function workerAt(index: number): PooledWorker {
  workers[index] ??= new PooledWorker(index);
  return workers[index];
}

export const runOnWorker = (index: number, task: Task): Promise<Reply> => workerAt(index).run(task);

/** Lets workers load while the calling thread is still planning. */
export function startWorkers(count: number): void {
  for (let index = 0; index < count; index++) workerAt(index);
}
