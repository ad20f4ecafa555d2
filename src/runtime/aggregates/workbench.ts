/** One directory and one array of buffers that never move, so that generated code can hold them as constants. */
export interface Workbench {
  readonly numbers: Float64Array;
  readonly directory: Int32Array;
}

/** How many numbers an aggregation on the workbench may have. The array has room for one more row. */
export const WORKBENCH_NUMBERS = 1 << 20;

let bench: Workbench | undefined;

/**
 * V8 builds a constant array's address and length into the machine code. It reloads those of any other array for each
 * row, which doubles the time of a grouped loop. So an aggregation that fits moves here while it runs.
 */
export function workbench(): Workbench {
  bench ??= { numbers: new Float64Array(WORKBENCH_NUMBERS + 1024), directory: new Int32Array(1 << 19) };
  return bench;
}

/** Copies a range of a column into one of generated code's own arrays, for the same reason. */
export function loadRange(target: Float64Array, source: Float64Array, start: number, end: number): void {
  target.set(source.subarray(start, end));
}
