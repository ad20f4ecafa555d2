/** The cells are a flag to stop, then the progress and the memory of each part. */
const STOP = 0;
const PROGRESS = 1;
const MEMORY = 2;
const CELLS_PER_PART = 2;

/** Shared memory by which the threads of one run see each other, without waiting for messages. */
export class SharedCounters {
  private readonly cells: BigInt64Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.cells = new BigInt64Array(buffer);
  }

  static forParts(count: number): SharedCounters {
    return new SharedCounters(new SharedArrayBuffer(BigInt64Array.BYTES_PER_ELEMENT * (1 + CELLS_PER_PART * count)));
  }

  get parts(): number {
    return (this.cells.length - 1) / CELLS_PER_PART;
  }

  get isStopped(): boolean {
    return Atomics.load(this.cells, STOP) !== 0n;
  }

  stop(): void {
    Atomics.store(this.cells, STOP, 1n);
  }

  /** Of all parts together. */
  get progress(): number {
    return this.sum(PROGRESS);
  }

  /** Of all parts together, in bytes. */
  get memory(): number {
    return this.sum(MEMORY);
  }

  setProgress(part: number, done: number): void {
    Atomics.store(this.cells, PROGRESS + CELLS_PER_PART * part, BigInt(Math.round(done)));
  }

  setMemory(part: number, bytes: number): void {
    Atomics.store(this.cells, MEMORY + CELLS_PER_PART * part, BigInt(Math.round(bytes)));
  }

  private sum(first: number): number {
    let sum = 0;
    for (let at = first; at < this.cells.length; at += CELLS_PER_PART) sum += Number(Atomics.load(this.cells, at));
    return sum;
  }
}
