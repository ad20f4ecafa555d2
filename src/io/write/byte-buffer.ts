import { viewOf } from "../bytes/source.js";

const FIRST_BYTES = 256;

const utf8 = /* @__PURE__ */ new TextEncoder();

/** Bytes that grow at their end. Hot loops call `reserve`, write to `bytes` or `view`, and then move `length`. */
export class ByteBuffer {
  bytes = new Uint8Array(FIRST_BYTES);
  view = viewOf(this.bytes);
  length = 0;

  /** Makes room for `count` more bytes, which may replace `bytes` and `view`. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.#resize(Math.max(this.length + count, 2 * this.bytes.length));
  }

  appendByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Seven bits a byte, the lowest first. */
  appendVarint(value: number): void {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) this.appendByte(rest | 128);
    this.appendByte(rest);
  }

  /** A lone surrogate becomes U+FFFD. */
  appendString(text: string): void {
    this.reserve(3 * text.length);
    this.length += utf8.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** A view, which is good until the buffer next changes. */
  contents(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  /** Keeps the memory, since fresh pages are slow, unless most of it went unused. */
  clear(): void {
    const used = Math.max(this.length, FIRST_BYTES);
    this.length = 0;
    if (this.bytes.length > 8 * used) this.#resize(used);
  }

  #resize(size: number): void {
    const bytes = new Uint8Array(size);
    bytes.set(this.contents());
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
