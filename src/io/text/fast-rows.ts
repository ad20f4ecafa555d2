import { TEXT_BATCH_ROWS } from "../layout.js";
import type { CellDecoder } from "./cell-decoder.js";
import { BLOCK_BYTES, type FastBlock } from "./fast-block.js";
import { type CellReceiver, type CellSyntax, FastColumn } from "./fast-column.js";
import type { Stretch } from "./fast-exports.js";
import type { RecordScanner } from "./scan-text.js";
import type { Window } from "./window.js";

/** A run is the rows that the fast path reads without a stop. One shorter than this does not repay starting it. */
const SHORT_RUN = 16;
const LONGEST_PAUSE = 256;

/** The first step of the fast path, which each format does in its own way. */
export interface RowFinder extends CellSyntax {
  /**
   * Lists the cells of whole records in the block, up to the first that it does not know. Returns the count of rows.
   */
  find(...stretch: Stretch): number;
}

/**
 * The offset of a decoder's cell in a row of the block. No cell is at 0, which stands for a column that is not wanted.
 */
export const placeOf = (index: number): number => 8 * (index + 1);

/**
 * The fast path of a scanner: it reads rows in WebAssembly, a block at a time. It raises no error of its own. It stops
 * before a record that it does not know, or that has a cell at which a decoder throws. The scanner then reads that
 * record in JavaScript, which is the general path, and decides what it means.
 */
export class FastRows {
  private readonly columns: readonly FastColumn[];
  private run = 0;
  private pause = 0;
  private pauseLeft = 0;

  constructor(
    private readonly block: FastBlock,
    private readonly finder: RowFinder,
    private readonly decoders: readonly (CellDecoder | CellReceiver)[],
  ) {
    this.columns = decoders.map((decoder, index) => new FastColumn(block, finder, decoder, placeOf(index)));
  }

  /** Reads records that begin before `due` and end by `limit`, and moves the scanner on. Returns where it stopped. */
  read(scanner: RecordScanner, window: Window, start: number, due: number, limit: number): number {
    const { block, finder } = this;
    const { address } = window;
    if (address < 0 || this.pauseLeft > 0) return start;
    let at = start;
    while (scanner.rows < TEXT_BATCH_ROWS && at < due) {
      const stretch = [address + at, address + Math.min(due, limit, at + BLOCK_BYTES), address + limit] as const;
      const found = finder.find(...stretch, Math.min(block.mostRows, TEXT_BATCH_ROWS - scanner.rows));
      let count = found;
      for (const column of this.columns) if (count > 0) count = column.decode(window, count, scanner.rows);
      if (count < found) {
        // Finding only the good rows again sets the block's `end` and `lines` for those.
        finder.find(...stretch, count);
        for (const decoder of this.decoders) decoder.forgetFrom(scanner.rows + count);
      }
      at = block.get("end") - address;
      scanner.line += block.get("lines");
      scanner.rows += count;
      this.run += count;
      if (count === 0 || count < found) break;
    }
    return at;
  }

  /**
   * Hears that the scanner has read a row itself. Where that keeps happening, the fast path is tried ever less often.
   */
  noteGeneralRow(): void {
    if (this.pauseLeft > 0) this.pauseLeft--;
    else {
      this.pause = this.run < SHORT_RUN ? Math.min(2 * this.pause + 1, LONGEST_PAUSE) : 0;
      this.pauseLeft = this.pause >> 1;
      this.run = 0;
    }
  }
}
