import { KeyTable } from "./key-table.js";
import { passes } from "./passes.js";

/**
 * A key table for DISTINCT, which collects keys but needs no group numbers. Its directory has a bit for each cell, so
 * it serves ranges 32 times as large before it must hash.
 */
export class KeySet extends KeyTable {
  protected override cellsPerWord = 32;

  protected override findCells(count: number): void {
    const { places, groups } = passes;
    const { directory } = this;
    // These loads only bring the words into the cache.
    for (let at = 0; at < count; at++) groups[at] = directory[places[at] >> 5];
    for (let at = 0; at < count; at++) {
      if ((directory[places[at] >> 5] & (1 << places[at])) !== 0) continue;
      this.mark(places[at]);
      this.add(at);
    }
  }

  protected override mark(cell: number): void {
    this.directory[cell >> 5] |= 1 << cell;
  }
}
