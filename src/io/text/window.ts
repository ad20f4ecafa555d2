import { viewOf } from "../bytes/source.js";
import { LINE_FEED } from "./ascii.js";

/** Scanners may look this far past the end of their bytes. */
export const MARGIN = 64;

/** Bytes to scan. A line feed follows them, so that no loop over a field need check for the end. */
export interface Window {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly end: number;
  /** What follows: more bytes, another thread's range, or nothing. */
  readonly next: "bytes" | "range" | "nothing";
  /** Where the bytes are in the scan's machine, or -1 if they are elsewhere. */
  readonly address: number;
}

/** A window on the first `end` of `bytes`, which must go on for the margin. */
export function windowOver(bytes: Uint8Array, end: number, next: Window["next"], address = -1): Window {
  bytes[end] = LINE_FEED;
  return { bytes, view: viewOf(bytes), end, next, address };
}

/** A window on a copy of `data`. */
export function windowOf(data: Uint8Array, next: Window["next"]): Window {
  const bytes = new Uint8Array(data.length + MARGIN);
  bytes.set(data);
  return windowOver(bytes, data.length, next);
}
