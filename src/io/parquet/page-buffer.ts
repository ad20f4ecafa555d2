import { type Machine, Region } from "../wasm/machine.js";

/** A buffer that is used for one page after another: in the scan's machine if there is one with room, or else plain. */
export class PageBuffer {
  readonly #region: Region | undefined;
  #plain = new Uint8Array(0);

  constructor(private readonly machine: Machine | undefined) {
    this.#region = machine && new Region(machine);
  }

  /** Holds anything, and is good until the next is taken. It starts on a multiple of 8. */
  take(length: number): Uint8Array {
    const region = this.#region;
    if (this.machine && region?.reserve(length))
      return this.machine.bytes.subarray(region.start, region.start + length);
    if (length > this.#plain.length) this.#plain = new Uint8Array(Math.ceil(1.25 * length));
    return this.#plain.subarray(0, length);
  }
}
