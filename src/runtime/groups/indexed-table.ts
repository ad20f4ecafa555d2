import { Buffers, copyRow } from "../aggregates/buffers.js";
import { grown } from "../columns/typed-arrays.js";
import type { KeyLayout } from "../keys/layout.js";
import { hashedLoops } from "./hashed-loops.js";
import { indexedLoops } from "./indexed-loops.js";
import type { KeyRange } from "./ranges.js";
import type { KeyBlock } from "./scratch.js";
import type { GroupTable } from "./table.js";
import type { Thresholds } from "./thresholds.js";

/**
 * For keys whose ranges are compact: the key is the row's number. A row starts with its ordinal plus 1, or with 0 while
 * no key has come for it.
 */
export class IndexedTable implements GroupTable {
  readonly buffers: Buffers;
  count = 0;
  rows: Int32Array;

  /** Copies the groups of `ordered`, all of whose keys are within the ranges. */
  constructor(
    private readonly layout: KeyLayout,
    /** By key column. */
    readonly ranges: readonly KeyRange[],
    rowCount: number,
    ordered: Buffers,
    private readonly thresholds: Thresholds,
  ) {
    const { width } = ordered.layout;
    const words = new Int32Array(ordered.numbers.buffer);
    this.buffers = new Buffers(ordered.layout, rowCount, ordered.pages);
    this.rows = new Int32Array(2 * ordered.count);
    for (; this.count < ordered.count; this.count++) {
      const base = 2 * this.count * width;
      let row = 0;
      for (let key = 0; key < ranges.length; key++) {
        const { word, nullWord, nullBit } = layout.columns[key];
        const [low, size, stride] = ranges[key];
        row += (words[base + nullWord] & nullBit ? size : words[base + word] - low) * stride;
      }
      copyRow(ordered.layout, ordered, this.count, this.buffers, row);
      this.buffers.numbers[row * width] = this.count + 1;
      this.rows[this.count] = row;
    }
  }

  get bytes(): number {
    return 4 * this.count + 8 * this.buffers.capacity * this.buffers.layout.width;
  }

  /** Whether the groups have outgrown the CPU's nearer caches. Each may take a 64-byte cache line of its own. */
  get outgrowsCache(): boolean {
    return Math.min(this.bytes, this.count * (64 + 8 * this.buffers.layout.width)) > this.thresholds.cachedBytes;
  }

  insert(block: KeyBlock, count: number): Int32Array | undefined {
    const loops = block.loops(indexedLoops);
    const { groups, misses } = block;
    const { columns, blockRows } = this.layout;
    const { numbers, layout } = this.buffers;
    groups.fill(0, 0, count);
    for (let key = 0; key < columns.length; key++) {
      const { form, word, nullWord, nullBit } = columns[key];
      const [low, size, stride] = this.ranges[key];
      // A key's other words must be 0, which is a range of one value.
      for (let upper = 1; upper < form.words; upper++)
        if (!loops.addRows((word + upper) * blockRows, count, 0, 1, 0, 0, 0)) return undefined;
      if (!loops.addRows(word * blockRows, count, low, size, stride, nullWord * blockRows, nullBit)) return undefined;
    }
    // Reading the rows in a pass of their own lets their cache misses overlap.
    if (this.outgrowsCache) block.loops(hashedLoops).touchRows(new Int32Array(numbers.buffer), count, 2 * layout.width);
    for (let next = 0, missed = loops.listUnused(numbers, count, layout.width); next < missed; next++) {
      const row = groups[misses[next]];
      if (numbers[row * layout.width] === 0) this.open(row);
    }
    return groups;
  }

  /** Makes a group of a row that was unused. Its slots have had their initial values from the start. */
  open(row: number): void {
    if (this.count === this.rows.length) this.rows = grown(this.rows, this.count + 1);
    this.rows[this.count] = row;
    this.buffers.numbers[row * this.buffers.layout.width] = ++this.count;
  }

  readWord(wanted: number, target: Int32Array, step: number): void {
    const { rows, count } = this;
    for (const [key, { word, nullWord, nullBit }] of this.layout.columns.entries()) {
      if (wanted !== word && wanted !== nullWord) continue;
      const [low, size, stride] = this.ranges[key];
      const span = nullBit === 0 ? size : size + 1;
      for (let at = 0; at < count; at++) {
        const offset = this.ranges.length === 1 ? rows[at] : ((rows[at] / stride) | 0) % span;
        if (wanted === word) target[at * step] = offset === size ? 0 : low + offset;
        else if (offset === size) target[at * step] |= nullBit;
      }
    }
  }

  inOrder(): Buffers {
    const { buffers, count, rows } = this;
    const { layout } = buffers;
    const ordered = new Buffers(layout, count, buffers.pages);
    for (let ordinal = 0; ordinal < count; ordinal++) copyRow(layout, buffers, rows[ordinal], ordered, ordinal);
    const words = new Int32Array(ordered.numbers.buffer);
    for (let word = 0; word < this.layout.width; word++) this.readWord(word, words.subarray(word), 2 * layout.width);
    return ordered;
  }
}
