// The loops over bytes that the file readers and writers run as WebAssembly. src/io/wasm/exports.ts has their types for TypeScript.
// Nothing here allocates: the caller lays out the memory, and leaves 64 bytes of slack behind every buffer.

/** Where the memory that is free for buffers begins. */
export function heapStart(): usize {
  return __heap_base;
}

export { decodeLz4, decodeSnappy } from "./blocks";
export { encodeSnappy } from "./compress";
export { measureLengths, measureLike, measureRanks, spanExtent } from "./measure";
export { internTexts, rehashTexts } from "./pool";
export { decodeCodes, decodeDeltas, decodeLevels } from "./runs";
export { findCsvRows } from "./text/csv-rows";
export { learnJsonKey } from "./text/json-keys";
export { findJsonRows } from "./text/json-rows";
export { learnCell } from "./text/known-cells";
export { decodeTexts } from "./text/texts";
export { decodeValues } from "./text/values";
export {
  fromBigEndian,
  joinStreams,
  lengthsToSpans,
  lookUpCodes,
  narrowLongs,
  plainSpans,
  spreadValues,
  toMicros,
  truncateLongs,
} from "./values";
