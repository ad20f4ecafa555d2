// gzip in JavaScript. DecompressionStream will not do: it refuses a second member, and hides where the first ended.
import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { type Decompress, requireFilled } from "./decompress.js";
import { requirePadding } from "./gzip-padding.js";

/** zlib's code for a window of 32 KiB inside a gzip header and trailer. */
const GZIP_WINDOW_BITS = 16 + 15;
const OUTPUT_BYTES = 1 << 18;

/** Inflates gzip members one after another, and verifies the checksum and length of each. */
class Inflater {
  private readonly stream = new ZStream();
  private place: "in a member" | "after a member" | "in padding" = "in a member";

  constructor() {
    zlibInflateInit2(this.stream, GZIP_WINDOW_BITS);
  }

  /** The last input must have been used up. */
  feed(input: Uint8Array): void {
    Object.assign(this.stream, { input, next_in: 0, avail_in: input.length });
  }

  /** Returns how many bytes it wrote. They fill `output` unless the input is used up. */
  read(output: Uint8Array): number {
    const { stream } = this;
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    while (this.place === "in a member" || this.beginMember()) {
      const status = zlibInflate(stream, Z_NO_FLUSH);
      if (status === Z_OK || status === Z_BUF_ERROR) break;
      if (status !== Z_STREAM_END) throw new Error(stream.msg);
      this.place = "after a member";
    }
    return stream.next_out;
  }

  end(): void {
    if (this.place === "in a member") throw new Error("unexpected end of file");
  }

  private beginMember(): boolean {
    const { stream } = this;
    if (stream.avail_in === 0) return false;
    if (this.place === "in padding" || stream.input[stream.next_in] === 0) {
      requirePadding(stream.input.subarray(stream.next_in));
      stream.avail_in = 0;
      this.place = "in padding";
      return false;
    }
    zlibInflateReset(stream);
    this.place = "in a member";
    return true;
  }
}

export const inflatePage: Decompress = (input, output) => {
  const inflater = new Inflater();
  inflater.feed(input);
  requireFilled(output, inflater.read(output));
  if (inflater.read(new Uint8Array(1)) > 0) throw new Error("a gzip page is too long");
  inflater.end();
};

/** A chunk that it gives is valid until the next is asked for. */
export async function* inflateChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflater = new Inflater();
  const output = new Uint8Array(OUTPUT_BYTES);
  for await (const chunk of chunks) {
    inflater.feed(chunk);
    for (let length = inflater.read(output); length > 0; length = inflater.read(output)) {
      yield output.subarray(0, length);
    }
  }
  inflater.end();
}
