import type { Answer, Job, Reply, Request } from "../messages.js";

/** The worker's bundle, set by the build. It travels inside the page, so a restart needs no server. */
declare const WORKER_SOURCE: string;

const MIN_PATIENCE_MILLISECONDS = 400;

/** Runs one job at a time in a worker. Only answers to the latest job are passed on. */
export class Runner {
  private readonly script = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private worker: Worker | undefined;
  private currentId = 0;
  private watchdog: ReturnType<typeof setTimeout> | undefined;
  /** A restart means loading the table again, so a busy worker is worth waiting for about that long. */
  private patience = MIN_PATIENCE_MILLISECONDS;

  constructor(private readonly onAnswer: (answer: Answer) => void) {}

  run(job: Job): void {
    this.abandon();
    const request: Request = { ...job, id: this.currentId };
    if (this.worker) {
      this.watchdog = setTimeout(() => {
        this.stop();
        this.run(job);
      }, this.patience);
    }
    this.worker ??= this.start();
    this.worker.postMessage(request);
  }

  /** Ignores whatever is still to come of the current job. */
  abandon(): void {
    this.currentId++;
    clearTimeout(this.watchdog);
  }

  stop(): void {
    this.abandon();
    this.worker?.terminate();
    this.worker = undefined;
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    worker.addEventListener("message", ({ data: { id, answer } }: MessageEvent<Reply>) => {
      if (id !== this.currentId) return;
      clearTimeout(this.watchdog);
      if (answer.kind === "table") this.patience = Math.max(MIN_PATIENCE_MILLISECONDS, answer.table.loadMilliseconds);
      this.onAnswer(answer);
    });
    worker.addEventListener("error", ({ message }) => {
      if (worker !== this.worker) return;
      this.stop();
      const reason =
        message || "The worker could not start. The host's Content Security Policy must allow blob: workers.";
      this.onAnswer({ kind: "problem", problem: { code: "WORKER_FAILED", reason } });
    });
    return worker;
  }
}
