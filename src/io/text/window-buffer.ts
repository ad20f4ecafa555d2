import { type Machine, Region } from "../wasm/machine.js";
import { MARGIN, type Window, windowOver } from "./window.js";

/** The bytes that have been read and not yet scanned. They are in the machine while there is one and it has room. */
export class WindowBuffer {
  length = 0;
  private region: Region | undefined;
  private outside = new Uint8Array(MARGIN);

  constructor(private readonly machine: Machine | undefined) {
    this.region = machine && new Region(machine);
    this.reserve(0);
  }

  /** Adds `count` bytes at the end, and gives them to be filled. */
  extend(count: number): Uint8Array {
    this.reserve(this.length + count);
    this.length += count;
    return this.bytes.subarray(this.length - count, this.length);
  }

  /** Takes `count` bytes from the start. */
  drop(count: number): void {
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
  }

  window(next: Window["next"]): Window {
    return windowOver(this.bytes, this.length, next, this.region?.start);
  }

  /** Viewed anew each time, as the machine may have moved. */
  private get bytes(): Uint8Array {
    const { machine, region } = this;
    return machine && region ? machine.bytes.subarray(region.start, region.start + region.size) : this.outside;
  }

  private reserve(length: number): void {
    if (this.region ? this.region.reserve(length + MARGIN, this.length) : length + MARGIN <= this.outside.length)
      return;
    const larger = new Uint8Array(2 * length + MARGIN);
    larger.set(this.bytes.subarray(0, this.length));
    this.outside = larger;
    this.region = undefined;
  }
}
