import { TextFault } from "../failures.js";
import { option } from "../options.js";
import { BACKSLASH, isLineEnd, LINE_FEED, QUOTE, RETURN, SPACE, TAB } from "../text/ascii.js";
import { MARGIN, type Window, windowOver } from "../text/window.js";

export interface CsvDialect {
  readonly delimiter: string;
  readonly quoting: "double" | "backslash" | "none";
  readonly verbatim: boolean;
}

const quotingRemedy = (): string =>
  `If quotes are plain text here, or follow a backslash, set ${option("quoting")} to "none" or "backslash".`;

export const unclosedQuote = (): TextFault =>
  new TextFault("MALFORMED_CSV", `A quote is never closed: the file may be cut short. ${quotingRemedy()}`);

/** Finds one field of any kind. Its content is `start` to `end`, without quotes or the spaces around it. */
export class FieldReader {
  readonly delimiter: number;
  start = 0;
  end = 0;
  isQuoted = false;
  hasEscapes = false;
  /** Line ends inside the quotes. */
  lines = 0;
  private readonly escape: number;
  private unescaped = windowOver(new Uint8Array(MARGIN), 0, "nothing");

  constructor(private readonly dialect: CsvDialect) {
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.escape = dialect.quoting === "backslash" ? BACKSLASH : -1;
  }

  /** Returns the offset of the delimiter or line end after the field, or -1 if its quote is still open at `limit`. */
  read(bytes: Uint8Array, from: number, limit: number): number {
    const { delimiter } = this;
    let start = from;
    while (this.isPadding(bytes[start])) start++;
    this.lines = 0;
    this.hasEscapes = false;
    this.isQuoted = bytes[start] === QUOTE && this.dialect.quoting !== "none";
    if (this.isQuoted) return this.readQuoted(bytes, start + 1, limit);
    let stop = start;
    while (bytes[stop] !== delimiter && !isLineEnd(bytes[stop])) stop++;
    let end = stop;
    while (end > start && this.isPadding(bytes[end - 1])) end--;
    this.start = start;
    this.end = end;
    return stop;
  }

  /** A copy of a field's content without its escapes. It is good until the next call. */
  unescape(bytes: Uint8Array, start: number, end: number): Window {
    if (this.unescaped.bytes.length < end - start + MARGIN) {
      this.unescaped = windowOver(new Uint8Array(2 * (end - start) + MARGIN), 0, "nothing");
    }
    const target = this.unescaped.bytes;
    let length = 0;
    for (let at = start; at < end; at++) {
      if (bytes[at] === QUOTE || this.isBackslashEscape(bytes, at)) at++;
      target[length++] = bytes[at];
    }
    return { ...this.unescaped, end: length };
  }

  /** The offset of the line end if the row at `from` holds only spaces and delimiters, otherwise -1. */
  blankRowEnd(bytes: Uint8Array, from: number): number {
    let at = from;
    while (bytes[at] === this.delimiter || bytes[at] === SPACE || bytes[at] === TAB) at++;
    return isLineEnd(bytes[at]) ? at : -1;
  }

  private isPadding(byte: number): boolean {
    return (byte === SPACE || byte === TAB) && byte !== this.delimiter && !this.dialect.verbatim;
  }

  private isBackslashEscape(bytes: Uint8Array, at: number): boolean {
    return bytes[at] === this.escape && (bytes[at + 1] === QUOTE || bytes[at + 1] === BACKSLASH);
  }

  private readQuoted(bytes: Uint8Array, start: number, limit: number): number {
    let at = start;
    for (; ; at++) {
      if (at >= limit) return -1;
      const byte = bytes[at];
      if (byte > QUOTE && byte !== BACKSLASH) continue;
      if (byte === QUOTE ? bytes[at + 1] === QUOTE : this.isBackslashEscape(bytes, at)) {
        this.hasEscapes = true;
        at++;
      } else if (byte === QUOTE) break;
      else if (byte === RETURN || (byte === LINE_FEED && bytes[at - 1] !== RETURN)) this.lines++;
    }
    this.start = start;
    this.end = at++;
    while (this.isPadding(bytes[at])) at++;
    if (bytes[at] === this.delimiter || isLineEnd(bytes[at])) return at;
    throw new TextFault("MALFORMED_CSV", `Text follows a field's closing quote. ${quotingRemedy()}`);
  }
}
