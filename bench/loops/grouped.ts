// Hand-written regression by key. Buffers are row-major: count, mean of x, mean of y, Σ(x - mean)², co-moment.
import type { Dataset } from "../data/dataset.js";
import type { Cells } from "../harness/answers.js";

const SLOTS = 5;
const BLOCK_ROWS = 4096;

/** The group of a row is `groups[row - shift]`. */
function update(
  buffers: Float64Array,
  groups: Int32Array,
  shift: number,
  x: Float64Array,
  y: Float64Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) {
    const at = groups[row - shift] * 5;
    const valueX = x[row];
    const valueY = y[row];
    const n = buffers[at] + 1;
    const share = 1 / n;
    const deltaX = valueX - buffers[at + 1];
    const meanX = buffers[at + 1] + deltaX * share;
    const meanY = buffers[at + 2] + (valueY - buffers[at + 2]) * share;
    buffers[at] = n;
    buffers[at + 1] = meanX;
    buffers[at + 2] = meanY;
    buffers[at + 3] += deltaX * (valueX - meanX);
    buffers[at + 4] += deltaX * (valueY - meanY);
  }
}

/** The numbers of the groups that have rows, and their four results, with NaN for NULL. */
function evaluate(buffers: Float64Array, count: number): [Int32Array, ...Float64Array[]] {
  const groups = new Int32Array(count);
  const [slopes, intercepts, means, counts] = Array.from({ length: 4 }, () => new Float64Array(count));
  let length = 0;
  for (let group = 0; group < count; group++) {
    const at = group * SLOTS;
    if (buffers[at] === 0) continue;
    const slope = buffers[at + 4] / buffers[at + 3];
    groups[length] = group;
    slopes[length] = slope;
    intercepts[length] = buffers[at + 2] - slope * buffers[at + 1];
    means[length] = buffers[at + 2];
    counts[length++] = buffers[at];
  }
  const results = [slopes, intercepts, means, counts].map((column) => column.subarray(0, length));
  return [groups.subarray(0, length), ...results];
}

/** Loops that hold a data set's arrays and their own buffers as constants, as a script with top-level arrays would. */
const boundLoops = new WeakMap<object, () => Float64Array>();

/** Each needs a text of its own, or V8 would not build its constants into the machine code. */
let loopCount = 0;

function bindLoop({ k, x, y }: Dataset, count: number): () => Float64Array {
  const source = `// ${loopCount++}
    const [groups, x, y, buffers] = arrays;
    const update = ${update};
    return [(start, end) => update(buffers, groups, 0, x, y, start, end), buffers];`;
  const arrays = [k.values, x.values, y.values, new Float64Array(count * SLOTS)];
  const [bound, buffers]: [(start: number, end: number) => void, Float64Array] = new Function("arrays", source)(arrays);
  return () => {
    buffers.fill(0);
    // Short calls get the wrapper optimized, with the loop inlined into it.
    for (let start = 0; start < k.values.length; start += 512) bound(start, Math.min(start + 512, k.values.length));
    return buffers;
  };
}

/** For keys, or dictionary codes, known to lie in 0 to `count` - 1. */
export function directLoop(data: Dataset, count: number): Cells {
  const { k } = data;
  const loop = boundLoops.get(data) ?? bindLoop(data, count);
  boundLoops.set(data, loop);
  const buffers = loop();
  const [groups, ...results] = evaluate(buffers, count);
  const { dictionary } = k;
  return [dictionary ? Array.from(groups, (code) => dictionary[code]) : groups, ...results];
}

/** Open hashing of keys of one or two words. A slot holds a key's words, then its group's number plus 1. */
class KeyTable {
  count = 0;
  keys: Int32Array;
  private bits = 14;
  private slots: Int32Array;

  constructor(private readonly width: number) {
    this.keys = new Int32Array(width << (this.bits - 1));
    this.slots = new Int32Array((width + 1) << this.bits);
  }

  get capacity(): number {
    return 1 << (this.bits - 1);
  }

  grow(): void {
    const { keys, count, width } = this;
    this.bits++;
    this.count = 0;
    this.keys = new Int32Array(width * this.capacity);
    this.slots = new Int32Array((width + 1) << this.bits);
    this.find(keys, 0, count, new Int32Array(count));
  }

  find(words: Int32Array, start: number, end: number, groups: Int32Array): void {
    if (this.width === 1) this.findNarrow(words, start, end, groups);
    else this.findWide(words, start, end, groups);
  }

  private findNarrow(words: Int32Array, start: number, end: number, groups: Int32Array): void {
    const { slots, keys, bits } = this;
    const mask = (1 << bits) - 1;
    for (let row = start; row < end; row++) {
      const key = words[row];
      let slot = Math.imul(key, 0x9e3779b1) >>> (32 - bits);
      while (slots[slot * 2 + 1] !== 0 && slots[slot * 2] !== key) slot = (slot + 1) & mask;
      if (slots[slot * 2 + 1] === 0) {
        slots[slot * 2] = keys[this.count] = key;
        slots[slot * 2 + 1] = ++this.count;
      }
      groups[row - start] = slots[slot * 2 + 1] - 1;
    }
  }

  private findWide(words: Int32Array, start: number, end: number, groups: Int32Array): void {
    const { slots, keys, bits } = this;
    for (let row = start; row < end; row++) {
      const low = words[row * 2];
      const high = words[row * 2 + 1];
      let at = (Math.imul(low ^ Math.imul(high, 0x85ebca6b), 0x9e3779b1) >>> (32 - bits)) * 3;
      while (slots[at + 2] !== 0 && (slots[at] !== low || slots[at + 1] !== high))
        at = at + 3 === slots.length ? 0 : at + 3;
      if (slots[at + 2] === 0) {
        slots[at] = keys[this.count * 2] = low;
        slots[at + 1] = keys[this.count * 2 + 1] = high;
        slots[at + 2] = ++this.count;
      }
      groups[row - start] = slots[at + 2] - 1;
    }
  }
}

/** Finds a block's groups first and updates them after, so that the cache misses of each pass overlap. */
export function hashLoop({ k, x, y }: Dataset): Cells {
  const width = k.values.BYTES_PER_ELEMENT / 4;
  const words = new Int32Array(k.values.buffer);
  const table = new KeyTable(width);
  const groups = new Int32Array(BLOCK_ROWS);
  let buffers = new Float64Array(table.capacity * SLOTS);
  for (let start = 0; start < k.values.length; start += BLOCK_ROWS) {
    if (table.count + BLOCK_ROWS > table.capacity) {
      table.grow();
      const larger = new Float64Array(table.capacity * SLOTS);
      larger.set(buffers);
      buffers = larger;
    }
    const end = Math.min(start + BLOCK_ROWS, k.values.length);
    table.find(words, start, end, groups);
    update(buffers, groups, start, x.values as Float64Array, y.values as Float64Array, start, end);
  }
  const keys = width === 1 ? table.keys : new BigInt64Array(table.keys.buffer);
  return [keys.subarray(0, table.count), ...evaluate(buffers, table.count).slice(1)];
}
