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

/** Draws a bar on standard error, if that is a terminal and the work turns out long, and wipes it afterwards. */
export async function withProgress<Outcome>(
  work: (onProgress: ((progress: Progress) => void) | undefined) => Promise<Outcome>,
): Promise<Outcome> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return work(undefined);
  let nextDraw = performance.now() + QUIET_MILLISECONDS;
  let isDrawn = false;
  try {
    return await work((progress) => {
      if (performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MILLISECONDS;
      isDrawn = true;
      stderr.write(CLEAR_LINE + progressLine(progress).slice(0, (stderr.columns || 80) - 1));
    });
  } finally {
    if (isDrawn) stderr.write(CLEAR_LINE);
  }
}
