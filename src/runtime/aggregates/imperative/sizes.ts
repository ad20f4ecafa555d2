import { valueBytes } from "../../memory/sizes.js";

/** Counted for each state, beyond what it holds. */
const STATE_BYTES = 64;

/** What a list of states held when it was last measured, and the rows that have come since. */
interface Measured {
  count: number;
  bytesEach: number;
  rows: number;
}

const measured = /* @__PURE__ */ new WeakMap<readonly unknown[], Measured>();

/**
 * An estimate of the states' memory. Measuring visits every state, so it is done again only once their number has
 * doubled, or four rows have come for each. `newRows` are those since the last call.
 */
export function statesBytes(states: readonly unknown[], newRows: number): number {
  let last = measured.get(states) ?? { count: 0, bytesEach: 0, rows: 0 };
  last.rows += newRows;
  if (states.length > 2 * last.count || last.rows > 4 * states.length) {
    let bytes = 0;
    for (const state of states) bytes += valueBytes(state);
    last = { count: states.length, bytesEach: bytes / Math.max(states.length, 1), rows: 0 };
  }
  measured.set(states, last);
  return (last.bytesEach + STATE_BYTES) * states.length;
}
