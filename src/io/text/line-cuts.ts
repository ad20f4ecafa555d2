import { type ByteSource, readRange } from "../bytes/source.js";
import { nextLine } from "./ascii.js";
import { type Window, windowOf } from "./window.js";

const SEARCH_BYTES = 1 << 16;
const LINES_TO_TRY = 200;

/**
 * After each offset, the first line start from which the text looks like whole records. It is a guess: the scan of the
 * range before it checks that a record really ends there.
 */
export async function lineCuts(
  source: ByteSource,
  offsets: readonly number[],
  startsRecords: (window: Window, start: number) => boolean,
): Promise<number[]> {
  const cuts: number[] = [];
  for (const offset of offsets) {
    const window = windowOf(await readRange(source, offset, offset + SEARCH_BYTES), "bytes");
    for (let start = 0, tried = 0; tried < LINES_TO_TRY; tried++) {
      start = nextLine(window.bytes, start, window.end);
      if (start === window.end) break;
      if (!startsRecords(window, start)) continue;
      cuts.push(offset + start);
      break;
    }
  }
  return cuts;
}
