// Text as bytes. A lone surrogate takes the three bytes of its code point, so every JavaScript string has a form here,
// and the order of bytes is the order of code points.
import { checkRoomFor } from "../memory/heap.js";
import type { FastText } from "./fast-text.js";

/** The bytes that the spans of a text column point into. */
export interface Utf8 {
  readonly bytes: Uint8Array;
  /** From a file reader that has WebAssembly. */
  readonly fast?: FastText | undefined;
  /** True if the reader has seen that every span holds only ASCII. */
  readonly isAscii?: boolean | undefined;
}

let decoder: TextDecoder | undefined;

/** Throws a TypeError unless the bytes are UTF-8. */
export function decodeStrictly(bytes: Uint8Array): string {
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  // Browsers refuse to decode shared memory.
  return decoder.decode(bytes.buffer instanceof ArrayBuffer ? bytes : bytes.slice());
}

/** Up to this length, `fromCharCode` takes half the time of the decoder. */
const MOST_SHORT_BYTES = 32;

/** An array of each length, to hold its arguments. */
const unitsOfLength: number[][] = [];

function shortAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  unitsOfLength[end - start] ??= new Array(end - start).fill(0);
  const units = unitsOfLength[end - start];
  let bits = 0;
  for (let at = 0; at < units.length; at++) {
    units[at] = bytes[start + at];
    bits |= units[at];
  }
  return bits < 128 ? String.fromCharCode.apply(null, units) : undefined;
}

/** For bytes that have been checked, or that `encodeText` wrote. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const short = end - start <= MOST_SHORT_BYTES ? shortAscii(bytes, start, end) : undefined;
  if (short !== undefined) return short;
  // Below 13 characters V8 joins strings flat, and that is quicker than a call to the decoder.
  if (end - start >= 13) {
    checkRoomFor(end - start, 0);
    try {
      return decodeStrictly(bytes.subarray(start, end));
    } catch {
      // It holds a lone surrogate.
    }
  }
  let text = "";
  for (let at = start; at < end; ) {
    let point = bytes[at++];
    if (point < 128) text += String.fromCharCode(point);
    else {
      // A first byte has a leading 1 bit for each byte of its character.
      const width = Math.clz32(~point << 24);
      point &= 127 >> width;
      for (let more = 1; more < width; more++) point = (point << 6) | (bytes[at++] & 63);
      text += String.fromCodePoint(point);
    }
  }
  return text;
}

/** Writes the text from `start` on, and returns where it ends. It takes at most three bytes for each UTF-16 unit. */
export function encodeText(text: string, bytes: Uint8Array, start: number): number {
  let to = start;
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) as number;
    if (point < 128) bytes[to++] = point;
    else {
      let more = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
      if (more === 3) at++;
      bytes[to++] = (0xff80 >> more) | (point >> (6 * more));
      while (more-- > 0) bytes[to++] = 128 | ((point >> (6 * more)) & 63);
    }
  }
  return to;
}

/** Negative, zero or positive, as the first stretch of bytes sorts before, with or after the second. */
export function compareBytes(a: Uint8Array, from: number, end: number, b: Uint8Array, other: number, otherEnd: number) {
  const shared = Math.min(end - from, otherEnd - other);
  for (let at = 0; at < shared; at++) if (a[from + at] !== b[other + at]) return a[from + at] - b[other + at];
  return end - from - (otherEnd - other);
}

/** Whether the stretch has no byte above 127. */
export function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let bits = 0;
  let at = start;
  for (; at + 8 <= end; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
  for (; at < end; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

/** Whether each span is UTF-8. The spans ascend, and what lies between them may be anything. */
export function areUtf8(bytes: Uint8Array, spans: Int32Array): boolean {
  if (spans.length === 0 || isAscii(bytes, spans[0], spans[spans.length - 1])) return true;
  try {
    for (let at = 0; at < spans.length; at += 2) {
      let from = spans[at];
      while (from < spans[at + 1] && bytes[from] < 128) from++;
      if (from < spans[at + 1]) decodeStrictly(bytes.subarray(from, spans[at + 1]));
    }
    return true;
  } catch {
    return false;
  }
}
