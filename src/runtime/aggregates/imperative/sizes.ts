import { ELEMENT_BYTES } from "../../memory.js";

/** An estimate that takes constant time for a collection, and looks one level into an object. */
function heapBytes(value: unknown, looksInside = true): number {
  if (typeof value === "string") return 2 * value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (Array.isArray(value)) return ELEMENT_BYTES * value.length;
  if (value instanceof Map || value instanceof Set) return 2 * ELEMENT_BYTES * value.size;
  return looksInside ? Object.values(value).reduce((sum: number, part) => sum + heapBytes(part, false), 0) : 0;
}

const measured = /* @__PURE__ */ new WeakMap<readonly unknown[], { bytes: number; rows: number }>();

/**
 * An estimate of the states' memory. Measuring visits every state, so it is done only once four rows have come for each
 * state. `newRows` are those since the last call.
 */
export function statesBytes(states: readonly unknown[], newRows: number): number {
  let { bytes = 0, rows = 0 } = measured.get(states) ?? {};
  rows += newRows;
  if (rows > 4 * states.length) [bytes, rows] = [states.reduce((sum: number, state) => sum + heapBytes(state), 0), 0];
  measured.set(states, { bytes, rows });
  return bytes + 128 * states.length;
}
