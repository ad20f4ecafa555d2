import { hasMark } from "../bytes/source.js";
import { TEXT_BATCH_ROWS } from "../layout.js";
import { COLON, COMMA, isLineEnd, QUOTE } from "../text/ascii.js";
import { decodeUtf8 } from "../text/byte-dictionary.js";
import { Memo } from "../text/memo.js";
import type { RecordScanner } from "../text/scan-text.js";
import type { Window } from "../text/window.js";
import type { FastObjects } from "./fast-rows.js";
import {
  CLOSE_BRACE,
  CLOSE_BRACKET,
  JsonTokens,
  malformed,
  OPEN_BRACE,
  OPEN_BRACKET,
  UNFINISHED,
  unescaped,
} from "./tokens.js";

/** Receives the members of each object. An object cut off by the end of a chunk is sent again. */
export interface MemberSink {
  /** The key's slot, which is the sink's own number for it. -1 if its values are not wanted. */
  slotOf(key: string): number;
  /**
   * For the fast path: the decoder that takes a slot's values, -1 if none does, or undefined if the sink must see them.
   */
  columnOf(slot: number): number | undefined;
  beginRow(window: Window): void;
  /** The value's token, a string's with its quotes. */
  member(slot: number, start: number, end: number, hasEscapes: boolean): void;
  endRow(row: number): void;
}

/** Reads objects that follow one another, as in JSON Lines, or stand in an array. */
export class JsonScanner implements RecordScanner {
  rows = 0;
  readonly column = 0;
  hasArray = false;
  private isInArray = false;
  private readonly tokens = new JsonTokens();
  private readonly slots = new Memo((bytes, start, end) => this.slotOf(bytes, start, end));

  constructor(
    private readonly sink: MemberSink,
    private readonly fast?: FastObjects,
  ) {}

  get line(): number {
    return this.tokens.line;
  }

  set line(line: number) {
    this.tokens.line = line;
  }

  scan(window: Window, start: number, due: number): number {
    const { bytes, end, next } = window;
    const { tokens } = this;
    let at = start;
    while (this.rows < TEXT_BATCH_ROWS) {
      if (this.fast) at = this.fast.rows.read(this, window, at, due, end);
      if (this.rows === TEXT_BATCH_ROWS) break;
      at = tokens.skipSpace(bytes, at, end);
      if (at >= due && at < end) break;
      if (at === end) {
        if (next === "nothing" && this.isInArray) throw malformed("The array is never closed: the file is cut short");
        // A return may be the first half of a line end.
        return next === "bytes" && at > start && bytes[at - 1] === 13 ? at - 1 : at;
      }
      const { line } = tokens;
      const after = bytes[at] === OPEN_BRACE ? this.scanObject(window, at) : this.skipBetweenObjects(window, at);
      if (after === UNFINISHED) {
        tokens.line = line;
        if (next === "nothing") throw malformed("The object is never closed: the file is cut short");
        break;
      }
      at = after;
    }
    return at;
  }

  private skipBetweenObjects({ bytes, end, next }: Window, at: number): number {
    const byte = bytes[at];
    if (byte === COMMA) return at + 1;
    if (byte === (this.isInArray ? CLOSE_BRACKET : OPEN_BRACKET)) {
      this.isInArray = !this.isInArray;
      this.hasArray = true;
      return at + 1;
    }
    if (end - at < 3 && next === "bytes") return UNFINISHED;
    // Files joined end to end keep their byte-order marks.
    if (hasMark(bytes, "\xef\xbb\xbf", at)) return at + 3;
    if (!hasMark(bytes, "//", at) && !hasMark(bytes, "```", at))
      throw malformed("Each row must be an object, in braces");
    let stop = at;
    while (!isLineEnd(bytes[stop])) stop++;
    return stop === end && next === "bytes" ? UNFINISHED : stop;
  }

  private scanObject(window: Window, start: number): number {
    const { bytes, end } = window;
    const { tokens } = this;
    this.sink.beginRow(window);
    let at = tokens.skipSpace(bytes, start + 1, end);
    while (bytes[at] !== CLOSE_BRACE) {
      if (bytes[at] !== QUOTE) return this.expected("A key in double quotes", at, end);
      const keyEnd = tokens.stringEnd(bytes, at, end);
      if (keyEnd === UNFINISHED) return UNFINISHED;
      const slot = this.slots.get(window, at, keyEnd);
      at = tokens.skipSpace(bytes, keyEnd, end);
      if (bytes[at] !== COLON) return this.expected("A colon", at, end);
      at = tokens.skipSpace(bytes, at + 1, end);
      const valueEnd = tokens.valueEnd(bytes, at, end);
      if (valueEnd === UNFINISHED) return UNFINISHED;
      if (slot >= 0) this.sink.member(slot, at, valueEnd, tokens.hasEscapes);
      at = tokens.skipSpace(bytes, valueEnd, end);
      if (bytes[at] === COMMA) at = tokens.skipSpace(bytes, at + 1, end);
      else if (bytes[at] !== CLOSE_BRACE) return this.expected("A comma or a closing brace", at, end);
    }
    this.sink.endRow(this.rows++);
    this.fast?.rows.noteGeneralRow();
    return at + 1;
  }

  private expected(what: string, at: number, end: number): number {
    if (at === end) return UNFINISHED;
    throw malformed(`${what} is expected`);
  }

  private slotOf(bytes: Uint8Array, start: number, end: number): number {
    const slot = this.sink.slotOf(unescaped(decodeUtf8(bytes, start, end)));
    const column = this.sink.columnOf(slot);
    if (column !== undefined) this.fast?.learn(bytes, start, end, column);
    return slot;
  }
}
