export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const COLON = 58;
export const BACKSLASH = 92;

export const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** The offset after the line end at `at`, which may be two bytes long. */
export const afterLineEnd = (bytes: Uint8Array, at: number): number =>
  bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;

/** The start of the line after the one that holds `at`, or `end` if there is none. */
export function nextLine(bytes: Uint8Array, at: number, end: number): number {
  let stop = at;
  while (stop < end && !isLineEnd(bytes[stop])) stop++;
  return Math.min(end, afterLineEnd(bytes, stop));
}

export const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** The offset of the first byte from `start` that is not a digit, or `end`. */
export function digitsEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}
