import type { Progress } from "../runtime/tables/request.js";

const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const BAR_CELLS = 24;
const CLEAR_LINE = "\r\x1b[K";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(0);

function progressLine({ done, total }: Progress): string {
  if (!total) return `${megabytes(done)} MB read`;
  const share = Math.min(done / total, 1);
  const bar = "#".repeat(Math.round(share * BAR_CELLS)).padEnd(BAR_CELLS, "-");
  return `[${bar}] ${Math.floor(100 * share)}%  ${megabytes(done)} of ${megabytes(total)} MB`;
}

/** A bar on standard error. It appears only if the work turns out long. */
export class ProgressBar {
  #nextDraw = performance.now() + QUIET_MILLISECONDS;
  #isDrawn = false;

  readonly draw = (progress: Progress): void => {
    if (performance.now() < this.#nextDraw) return;
    this.#nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.#isDrawn = true;
    process.stderr.write(CLEAR_LINE + progressLine(progress).slice(0, (process.stderr.columns || 80) - 1));
  };

  /** Wipes it for good, so that other text can be shown. */
  end(): void {
    if (this.#isDrawn) process.stderr.write(CLEAR_LINE);
    this.#isDrawn = false;
    this.#nextDraw = Infinity;
  }
}

/** Gives `work` a bar if standard error is a terminal. */
export async function withProgress<Outcome>(
  work: (bar: ProgressBar | undefined) => Promise<Outcome>,
): Promise<Outcome> {
  const bar = process.stderr.isTTY && process.env.TERM !== "dumb" ? new ProgressBar() : undefined;
  try {
    return await work(bar);
  } finally {
    bar?.end();
  }
}
