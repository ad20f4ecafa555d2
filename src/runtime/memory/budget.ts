import { SinterError } from "../errors.js";
import { checkHeap, heapInUse } from "./heap.js";

export const DEFAULT_MEMORY_LIMIT = 4_294_967_296;

/** Memory in use, as an estimate. */
export interface Usage {
  readonly bytes: number;
  /** The part of `bytes` that is on the JavaScript heap, as strings and lists are. */
  readonly heapBytes: number;
}

/** A query needs more memory than it may have. Unlike a fixed limit, this one may be met by holding less at once. */
export class OverBudget extends SinterError {
  constructor(reason: string) {
    super("MEMORY_LIMIT_EXCEEDED", reason);
  }
}

/** For what has a fixed limit, which no option raises. */
export const tooLarge = (what: string, limit: number): SinterError =>
  new SinterError("MEMORY_LIMIT_EXCEEDED", `${what} more than ${limit / 2 ** 30} GiB. Keep fewer groups or rows.`);

/** A run that has put fewer values than this on the heap does not ask the host about it, which takes milliseconds. */
const UNWATCHED_VALUES = 2048;

/** The memory of a whole query. Whatever keeps rows or groups says here how much it holds. */
export class Budget {
  bytes = 0;
  heapBytes = 0;
  readonly #holders = new Map<object, Usage>();
  #values = 0;
  #heapAtStart: number | undefined;

  constructor(readonly limit: number) {}

  /** Replaces what `holder` held before. Throws if the query then holds too much. */
  hold(holder: object, usage: Usage): void {
    this.release(holder);
    this.#holders.set(holder, usage);
    this.bytes += usage.bytes;
    this.heapBytes += usage.heapBytes;
    this.require(this.bytes);
    checkHeap(this.heapBytes);
  }

  release(holder: object): void {
    const usage = this.#holders.get(holder);
    this.#holders.delete(holder);
    this.bytes -= usage?.bytes ?? 0;
    this.heapBytes -= usage?.heapBytes ?? 0;
  }

  /** Throws if so many bytes in all would pass the limit. */
  require(bytes: number): void {
    if (bytes <= this.limit) return;
    const limit = Math.ceil(this.limit / 2 ** 20);
    throw new OverBudget(
      `The query needs more than ${limit} MiB. Keep fewer groups or rows, or raise memoryLimit (--memory-limit).`,
    );
  }

  /**
   * For slots that hold strings, lists or a user's objects, which have just taken so many values. Their size is known
   * only roughly and late, so the growth of the heap itself counts too.
   */
  watchHeap(values: number): void {
    this.#values += values;
    if (this.#values < UNWATCHED_VALUES) return;
    const used = heapInUse();
    this.#heapAtStart ??= used;
    checkHeap(this.heapBytes, used - this.#heapAtStart);
  }
}
