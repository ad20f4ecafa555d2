// The second step of the fast path: a loop in WebAssembly decodes one column of a block's cells, and lists those that
// it does not know. They go to the column's decoder, as the general path's cells do.
import { isFloating, isTime } from "../../runtime/types.js";
import { TextFault } from "../failures.js";
import type { CellDecoder } from "./cell-decoder.js";
import type { FastBlock } from "./fast-block.js";
import { EXACT_KIND, HAS_ESCAPES, IS_QUOTED, VALUE_KINDS } from "./fast-exports.js";
import { powersOfTen } from "./powers-of-ten.js";
import type { TextCells } from "./text-cells.js";
import type { ValueCells } from "./value-cells.js";
import type { Window } from "./window.js";

/** A cell's content, without its quotes. */
export interface FoundCell {
  readonly start: number;
  readonly end: number;
  readonly isQuoted: boolean;
  readonly hasEscapes: boolean;
}

/** How a format writes its cells. */
export interface CellSyntax {
  /** One of `ESCAPES`. */
  readonly escapes: number;
  /** Whether a cell in quotes counts as bare. */
  readonly bareQuotes: boolean;
  /** Does with a cell what the general path does. */
  put(decoder: CellDecoder, window: Window, cell: FoundCell, row: number): void;
}

/** Takes a column's cells in place of a decoder, to look inside them. */
export interface CellReceiver {
  readonly kind: "receiver";
  put(window: Window, cell: FoundCell, row: number): void;
  putNull(row: number): void;
  forgetFrom(row: number): void;
}

export class FastColumn {
  private readonly nullWords: number;
  /** The address of the column's first cell, and the distance to the next. */
  private readonly cells: number;
  private readonly stride: number;

  constructor(
    private readonly block: FastBlock,
    private readonly syntax: CellSyntax,
    private readonly decoder: CellDecoder | CellReceiver,
    /** The offset of the column's cell in a row of the block. */
    private readonly place: number,
  ) {
    this.nullWords = decoder.kind === "receiver" ? 0 : block.copyOfWords(decoder.nullWords);
    this.cells = block.get("cells") + place;
    this.stride = block.get("stride");
    const needsPowers = decoder.kind === "values" && isFloating(decoder.type);
    if (needsPowers && !block.get("powers")) block.set("powers", block.copyOf(powersOfTen()));
  }

  /**
   * Decodes the first `count` rows of the block into the batch from row `first`. Returns how many come before a fault.
   */
  decode(window: Window, count: number, first: number): number {
    const { block, decoder } = this;
    if (decoder.kind === "receiver") return this.handBackAll(decoder, window, count, first);
    const done =
      decoder.kind === "text" ? this.texts(decoder, window, count, first) : this.values(decoder, window, count, first);
    const { words } = block;
    for (let at = block.get("nulls") >> 2, end = at + block.get("nullCount"); at < end; at++) {
      decoder.nulls.add(first + words[at]);
    }
    return done;
  }

  private handBackAll(receiver: CellReceiver, window: Window, count: number, first: number): number {
    for (let row = 0; row < count; row++) {
      if (this.block.words[((this.cells + row * this.stride) >> 2) + 1] === 0) receiver.putNull(first + row);
      else if (!this.handBack(window, row, first)) return row;
    }
    return count;
  }

  private texts(decoder: TextCells, window: Window, count: number, first: number): number {
    const { block, syntax } = this;
    const { exports, bytes } = block.machine;
    const { hasQuotedNulls, composes, reading } = decoder;
    const flags = [+syntax.bareQuotes, +hasQuotedNulls, +composes, +reading.isWatching] as const;
    exports.decodeTexts(block.address, this.place, count, this.nullWords, syntax.escapes, ...flags);
    const { words } = block;
    const offsets = block.get("values") >> 2;
    let done = 0;
    for (let at = block.get("refused") >> 2, end = at + block.get("refusedCount"); at < end; at++) {
      const row = words[at];
      decoder.putRun(bytes, words, offsets + done, offsets + row, first + done);
      if (!this.handBack(window, row, first)) return row;
      done = row + 1;
    }
    decoder.putRun(bytes, words, offsets + done, offsets + count, first + done);
    return count;
  }

  private values(decoder: ValueCells, window: Window, count: number, first: number): number {
    const { block, place } = this;
    const { exports } = block.machine;
    const { type, reading, scale, bound } = decoder;
    const kind = VALUE_KINDS[isTime(type) ? "timestamp" : type.kind] ?? EXACT_KIND;
    exports.decodeValues(block.address, place, count, this.nullWords, kind, reading.mark, scale, bound);
    const { words } = block;
    const values = block.get("values") >> 2;
    decoder.words.set(words.subarray(values, values + 2 * count), 2 * first);
    if (decoder.needsZone) this.placeInZone(decoder, count, first);
    for (let at = block.get("refused") >> 2, end = at + block.get("refusedCount"); at < end; at++) {
      if (!this.handBack(window, words[at], first)) return words[at];
      // The loop knows no word such as NA or true, and few spellings of dates, but it remembers what it is told.
      const row = first + words[at];
      if (decoder.large.has(row) || decoder.needsZone) continue;
      const isNull = +decoder.nulls.has(row);
      exports.learnCell(block.address, place, words[at], decoder.words[2 * row], decoder.words[2 * row + 1], isNull);
    }
    return count;
  }

  /** Corrects timestamps for the zone, which the loop does not know. NULLs and refused cells get unused junk. */
  private placeInZone(decoder: ValueCells, count: number, first: number): void {
    const { words, machine } = this.block;
    for (let row = 0; row < count; row++) {
      const at = (this.cells + row * this.stride) >> 2;
      decoder.placeInZone(machine.bytes, words[at], words[at] + (words[at + 1] & (IS_QUOTED - 1)), first + row);
    }
  }

  /** Gives one of the block's cells to its decoder in JavaScript. False if that finds fault with it. */
  private handBack(window: Window, row: number, first: number): boolean {
    const { block } = this;
    const at = (this.cells + row * this.stride) >> 2;
    const start = block.words[at] - window.address;
    const size = block.words[at + 1];
    const cell = {
      start,
      end: start + (size & (IS_QUOTED - 1)),
      isQuoted: (size & IS_QUOTED) !== 0,
      hasEscapes: (size & HAS_ESCAPES) !== 0,
    };
    try {
      if (this.decoder.kind === "receiver") this.decoder.put(window, cell, first + row);
      else this.syntax.put(this.decoder, window, cell, first + row);
      return true;
    } catch (fault) {
      if (fault instanceof TextFault) return false;
      throw fault;
    }
  }
}
