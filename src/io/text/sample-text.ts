import type { Window } from "./window.js";

/** Makes strings of stretches of a sample. Bytes that are not UTF-8 show as U+FFFD. */
export class SampleText {
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** The text of the bytes from `start` to `end`. Slices of it are far cheaper than a call to the decoder for each. */
  private text = "";
  private start = 0;
  private end = 0;

  constructor(private readonly window: Window) {}

  slice(start: number, end: number): string {
    const { bytes } = this.window;
    if (start < this.start || end > this.end) {
      this.start = start;
      this.end = Math.max(end, Math.min(start + 4096, this.window.end));
      this.text = this.decode(bytes.subarray(start, this.end));
    }
    // Offsets agree only if each byte became one character.
    if (this.text.length === this.end - this.start) return this.text.slice(start - this.start, end - this.start);
    return this.decode(bytes.subarray(start, end));
  }

  decode(bytes: Uint8Array): string {
    return this.decoder.decode(bytes);
  }
}
