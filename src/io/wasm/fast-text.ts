import type { FastText, Measure, TextPool } from "../../runtime/text/fast-text.js";
import type { Utf8 } from "../../runtime/text/utf8.js";
import { FastPool } from "./fast-pool.js";
import { Machine, Region } from "./machine.js";
import { STAGED_ROWS, StagedText } from "./staged-text.js";

/** Small, since each query has pools of its own, and V8 counts their memories towards its next full collection. */
const FIRST_POOL_BYTES = 2 << 20;

type Loop = (text: number, spans: number, count: number, results: number) => void;

/** Copies a measure's constants into the machine, and gives its loop. Undefined if there is no room. */
function loopOf(measure: Measure, machine: Machine, region: Region): Loop | undefined {
  if (measure.kind === "length") return (...rows) => machine.exports.measureLengths(...rows);
  const isLike = measure.kind === "like";
  const bytes = isLike ? measure.pattern : (measure.constants.text as Utf8).bytes;
  const words = isLike ? bytes.length + 1 : measure.constants.values.length;
  if (!region.reserve(4 * words + bytes.length)) return undefined;
  const text = region.start + 4 * words;
  machine.bytes.set(bytes, text);
  if (isLike) return (...rows) => machine.exports.measureLike(...rows, text, bytes.length, region.start);
  machine.words(region.start, words).set(measure.constants.values as Int32Array);
  return (...rows) => machine.exports.measureRanks(...rows, text, region.start, words / 2);
}

/**
 * Tests and pools of text in WebAssembly. It measures in the scan's machine. A dictionary may outlive the scan, so
 * after `close`, `measure` returns false.
 */
export class MachineText implements FastText {
  readonly #module: WebAssembly.Module;
  #open: { readonly machine: Machine; readonly staged: StagedText; readonly constants: Region } | undefined;

  constructor(machine: Machine) {
    this.#module = machine.module;
    this.#open = { machine, staged: new StagedText(machine), constants: new Region(machine) };
  }

  close(): void {
    this.#open = undefined;
  }

  measure(measure: Measure, bytes: Uint8Array, spans: Int32Array, results: Int32Array): boolean {
    if (!this.#open) return false;
    const { machine, staged, constants } = this.#open;
    const loop = loopOf(measure, machine, constants);
    for (let row = 0; row < results.length; row += STAGED_ROWS) {
      const count = Math.min(STAGED_ROWS, results.length - row);
      if (!loop || !staged.load(bytes, spans.subarray(2 * row, 2 * (row + count)))) return false;
      loop(staged.text, staged.spans, count, staged.results);
      results.set(machine.words(staged.results, count), row);
    }
    return true;
  }

  createPool(): TextPool | undefined {
    const machine = Machine.create(this.#module, FIRST_POOL_BYTES);
    return machine && new FastPool(machine);
  }
}
