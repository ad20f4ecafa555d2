import { type Machine, Region } from "./machine.js";

/** Text is taken this many rows at a time, so that its copy stays in the cache. */
export const STAGED_ROWS = 2048;

/** Brings some rows of a text column into a machine, with room for a word of result for each. */
export class StagedText {
  /** Where the spans count from. It may wrap around below 0. */
  text = 0;
  readonly spans: number;
  readonly results: number;
  readonly #copy: Region;

  constructor(private readonly machine: Machine) {
    this.spans = machine.allocate(8 * STAGED_ROWS);
    this.results = machine.allocate(4 * STAGED_ROWS);
    this.#copy = new Region(machine);
  }

  /** Bytes that are in the machine already are not copied. False if there is no room. */
  load(bytes: Uint8Array, spans: Int32Array): boolean {
    const { machine } = this;
    if (this.results < 0) return false;
    machine.words(this.spans, spans.length).set(spans);
    this.text = bytes.byteOffset;
    if (bytes.buffer === machine.bytes.buffer) return true;
    machine.exports.spanExtent(this.spans, spans.length / 2, this.results);
    const [start, end] = machine.words(this.results, 2);
    if (!this.#copy.reserve(end - start)) return false;
    machine.bytes.set(bytes.subarray(start, end), this.#copy.start);
    this.text = this.#copy.start - start;
    return true;
  }
}
