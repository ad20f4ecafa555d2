import { quoted } from "../../runtime/errors.js";
import { nameKey } from "../layout.js";
import { QUOTE } from "../text/ascii.js";
import { decodeUtf8 } from "../text/byte-dictionary.js";
import type { CellDecoder } from "../text/cell-decoder.js";
import type { CellReceiver, FoundCell } from "../text/fast-column.js";
import { BARE, JSON_STRING } from "../text/text-cells.js";
import { type Window, windowOf } from "../text/window.js";
import { keyName } from "./inspect.js";
import type { MemberSink } from "./scanner.js";
import { malformed, unescaped } from "./tokens.js";

const LETTER_N = 110;

/** Sets a row from a value other than null. */
export function putValue(decoder: CellDecoder, window: Window, cell: FoundCell, row: number): void {
  const { start, end } = cell;
  if (cell.hasEscapes) {
    const text = windowOf(new TextEncoder().encode(unescaped(decodeUtf8(window.bytes, start - 1, end + 1))), "nothing");
    decoder.put(text, 0, text.end, JSON_STRING, row);
  } else decoder.put(window, start, end, cell.isQuoted ? JSON_STRING : BARE, row);
}

/** Sets a row from a value's token, which for a string has its quotes. */
export function putToken(
  target: CellDecoder | CellReceiver,
  window: Window,
  start: number,
  end: number,
  hasEscapes: boolean,
  row: number,
): void {
  const isQuoted = window.bytes[start] === QUOTE;
  const cell = { start: start + +isQuoted, end: end - +isQuoted, isQuoted, hasEscapes: isQuoted && hasEscapes };
  // Of the tokens, only null starts with an n.
  if (window.bytes[start] === LETTER_N) target.putNull(row);
  else if (target.kind === "receiver") target.put(window, cell, row);
  else putValue(target, window, cell, row);
}

/** Sends the members that are wanted to their decoders. A key's slot is its decoder's index. */
export class ColumnSink implements MemberSink {
  private readonly slots: Map<string, number>;
  /** The members of the object being read wait here until it is whole: a start, an end and a flag for each slot. */
  private readonly tokens: Int32Array;
  private window: Window | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly decoders: readonly (CellDecoder | CellReceiver)[],
  ) {
    this.slots = new Map(names.map((name, slot) => [nameKey(name), slot]));
    this.tokens = new Int32Array(3 * names.length);
  }

  slotOf(key: string): number {
    return this.slots.get(nameKey(keyName(key))) ?? -1;
  }

  columnOf(slot: number): number {
    return slot;
  }

  beginRow(window: Window): void {
    this.window = window;
    for (let at = 1; at < this.tokens.length; at += 3) this.tokens[at] = 0;
  }

  member(slot: number, start: number, end: number, hasEscapes: boolean): void {
    if (this.tokens[3 * slot + 1] !== 0) {
      throw malformed(`The object has the key ${quoted(this.names[slot])} twice, letter case aside`);
    }
    this.tokens[3 * slot] = start;
    this.tokens[3 * slot + 1] = end;
    this.tokens[3 * slot + 2] = hasEscapes ? 1 : 0;
  }

  endRow(row: number): void {
    const window = this.window as Window;
    for (let slot = 0; slot < this.decoders.length; slot++) {
      const start = this.tokens[3 * slot];
      const end = this.tokens[3 * slot + 1];
      if (end === 0) this.decoders[slot].putNull(row);
      else putToken(this.decoders[slot], window, start, end, this.tokens[3 * slot + 2] === 1, row);
    }
  }
}
