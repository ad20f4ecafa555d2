import { TextFault } from "../failures.js";
import { option } from "../options.js";
import {
  BACKSLASH,
  COLON,
  COMMA,
  digitsEnd,
  LINE_FEED,
  MINUS,
  PLUS,
  POINT,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
} from "../text/ascii.js";

export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
export const OPEN_BRACKET = 91;
export const CLOSE_BRACKET = 93;

/** Returned in place of an offset when a token runs past the end of the bytes. */
export const UNFINISHED = -1;

export const malformed = (what: string): TextFault =>
  new TextFault("MALFORMED_JSON", `${what}. Correct the file, or if it is not JSON, set ${option("format")}.`);

function isNumber(bytes: Uint8Array, start: number, end: number): boolean {
  let from = bytes[start] === MINUS ? start + 1 : start;
  let at = digitsEnd(bytes, from, end);
  if (at > from && bytes[at] === POINT) {
    from = at + 1;
    at = digitsEnd(bytes, from, end);
  }
  if (at > from && (bytes[at] | 32) === 101) {
    from = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1;
    at = digitsEnd(bytes, from, end);
  }
  return at > from && at === end;
}

/** Python writes the last three. */
const WORDS = ["null", "true", "false", "NaN", "Infinity", "-Infinity"];

function isWord(bytes: Uint8Array, start: number, end: number): boolean {
  for (const word of WORDS) {
    let at = 0;
    while (at < word.length && bytes[start + at] === word.charCodeAt(at)) at++;
    if (at === word.length && start + at === end) return true;
  }
  return false;
}

type MemberVisitor = (key: number, keyEnd: number, start: number, end: number, hasEscapes: boolean) => void;

/** Finds the ends of JSON's tokens, counting lines on the way. A line feed follows the bytes, at `end`. */
export class JsonTokens {
  line = 1;
  /** Whether the last string held a backslash. */
  hasEscapes = false;

  skipSpace(bytes: Uint8Array, start: number, end: number): number {
    let at = start;
    for (; at < end && bytes[at] <= SPACE; at++) {
      const byte = bytes[at];
      // A return at the very end meets the line feed that follows the bytes, and so waits for the next chunk's.
      if (byte === LINE_FEED || (byte === RETURN && bytes[at + 1] !== LINE_FEED)) this.line++;
      else if (byte !== SPACE && byte !== TAB && byte !== RETURN) break;
    }
    return at;
  }

  /** The offset after the closing quote of the string that opens at `start`. */
  stringEnd(bytes: Uint8Array, start: number, end: number): number {
    this.hasEscapes = false;
    for (let at = start + 1; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) return at + 1;
      if (byte === BACKSLASH) {
        this.hasEscapes = true;
        at++;
      } else if (byte === LINE_FEED || byte === RETURN) throw malformed("A string is not closed on its line");
    }
    return UNFINISHED;
  }

  /** The offset after the value at `start`. Inside arrays and objects, tokens and brackets are checked, not commas. */
  valueEnd(bytes: Uint8Array, start: number, end: number): number {
    if (bytes[start] === QUOTE) return this.stringEnd(bytes, start, end);
    if (bytes[start] === OPEN_BRACE || bytes[start] === OPEN_BRACKET) return this.nestedEnd(bytes, start, end);
    let at = start;
    // A bare value ends at a space, a comma or a closer. Setting bit 32 turns "]" into "}".
    for (let byte = bytes[at]; byte > SPACE && byte !== 44 && (byte | 32) !== CLOSE_BRACE; ) byte = bytes[++at];
    if (at >= end) return UNFINISHED;
    if (isNumber(bytes, start, at) || isWord(bytes, start, at)) return at;
    throw malformed("A value is expected: a number, a string in double quotes, true, false or null");
  }

  /** Visits each member of the object at `start`, whose end is known to be `end`. A key is given with its quotes. */
  members(bytes: Uint8Array, start: number, end: number, visit: MemberVisitor): void {
    for (let at = this.skipSpace(bytes, start + 1, end); bytes[at] !== CLOSE_BRACE; ) {
      const keyEnd = bytes[at] === QUOTE ? this.stringEnd(bytes, at, end) : UNFINISHED;
      const colon = keyEnd === UNFINISHED ? end : this.skipSpace(bytes, keyEnd, end);
      if (colon === end || bytes[colon] !== COLON) throw malformed("A key in double quotes, and a colon, are expected");
      const value = this.skipSpace(bytes, colon + 1, end);
      const valueEnd = this.valueEnd(bytes, value, end);
      visit(at, keyEnd, value, valueEnd, this.hasEscapes);
      at = this.skipSpace(bytes, valueEnd, end);
      if (bytes[at] === COMMA) at = this.skipSpace(bytes, at + 1, end);
    }
  }

  /** In ASCII each closing bracket is 2 above its opening one. */
  private nestedEnd(bytes: Uint8Array, start: number, end: number): number {
    const closers: number[] = [];
    for (let at = start; at !== UNFINISHED && at < end; ) {
      const byte = bytes[at];
      if (byte === OPEN_BRACE || byte === OPEN_BRACKET) closers.push(bytes[at++] + 2);
      else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
        if (closers.pop() !== bytes[at++]) throw malformed("The brackets do not match");
        if (closers.length === 0) return at;
      } else if (byte === 44 || byte === 58) at++;
      else at = this.valueEnd(bytes, at, end);
      if (at !== UNFINISHED) at = this.skipSpace(bytes, at, end);
    }
    return UNFINISHED;
  }
}

/** The text of a string token, given with its quotes. */
export function unescaped(token: string): string {
  // Most have neither a backslash nor a control character.
  if (!/[\\\p{Cc}]/u.test(token)) return token.slice(1, -1);
  try {
    return JSON.parse(token);
  } catch {
    throw malformed("A string has a backslash or control character that JSON does not allow");
  }
}
