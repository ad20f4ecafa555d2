import type { ScanCounts } from "../../runtime/tables/request.js";
import { crc32 } from "../../runtime/values/crc32.js";
import type { RandomReader } from "../bytes/source.js";
import { viewOf } from "../bytes/source.js";
import { hostZlib } from "../codecs/host-zlib.js";
import { type Decompress, decompressorFor } from "../codecs/index.js";
import type { Machine } from "../wasm/machine.js";
import { withFastBlocks } from "./fast-blocks.js";
import type { Chunk } from "./footer.js";
import { PageBuffer } from "./page-buffer.js";
import { type PageHeader, readPageHeader } from "./page-header.js";
import { ByteCursor, EndOfBytes } from "./thrift.js";

/** Enough for most headers, and for several pages if they are tiny. */
const HEADER_BYTES = 2048;

/** A page once it is decompressed. Its parts are good until the next page is read. */
export interface PageBytes {
  /**
   * The encoded definition levels, which say which values are NULL. Undefined for a dictionary or a required column.
   */
  readonly levels: Uint8Array | undefined;
  /** The encoded repetition levels, which say where each row begins. Only a list's pages have them. */
  readonly repeats?: Uint8Array | undefined;
  readonly values: Uint8Array;
}

/** Reads one column's headers and pages, and no more of the file than is asked for. */
export class ChunkBytes {
  readonly #stored: PageBuffer;
  readonly #plain: PageBuffer;
  #window: Uint8Array = new Uint8Array(0);
  #windowStart = 0;
  #end = 0;
  #codec = "";
  #decompress: Decompress | undefined;

  constructor(
    private readonly reader: RandomReader,
    private readonly machine: Machine | undefined,
    private readonly counts: ScanCounts | undefined,
  ) {
    this.#stored = new PageBuffer(machine);
    this.#plain = new PageBuffer(machine);
  }

  async open({ codec, end }: Chunk): Promise<void> {
    this.#end = end;
    if (codec === this.#codec) return;
    this.#codec = codec;
    this.#decompress =
      codec === "UNCOMPRESSED" ? undefined : withFastBlocks(codec, await decompressorFor(codec), this.machine);
  }

  async header(position: number): Promise<PageHeader> {
    const held = this.#windowStart + this.#window.length - position;
    for (
      let length = position >= this.#windowStart && held > 0 ? held : HEADER_BYTES;
      ;
      length = 4 * length + HEADER_BYTES
    ) {
      const end = Math.min(position + length, this.#end);
      try {
        const header = readPageHeader(new ByteCursor(await this.read(position, end)), position);
        if (header.end > this.#end) throw new Error("a page ends early");
        return header;
      } catch (error) {
        if (!(error instanceof EndOfBytes) || end === this.#end) throw error;
      }
    }
  }

  async page(header: PageHeader, hasLevels: boolean, hasRepeats = false): Promise<PageBytes> {
    const { start, end, size, checksum, levels, isCompressed } = header;
    // The next header comes with the same read.
    const body = (await this.read(start, end, Math.min(end + HEADER_BYTES, this.#end))).subarray(0, end - start);
    if (checksum !== undefined && checksum !== ((hostZlib()?.crc32 ?? crc32)(body) | 0))
      throw new Error("a page fails its checksum");
    if (hasLevels && levels === "obsolete") throw new Error("its levels have an obsolete encoding");
    const first = typeof levels === "object" ? levels.end : 0;
    if (first > body.length || first > size) throw new Error("a page ends early");
    let values = body.subarray(first);
    if (this.#decompress && isCompressed) {
      const compressed = values;
      values = this.#plain.take(size - first);
      this.#decompress(compressed, values);
    }
    if (!hasLevels) return { levels: undefined, values };
    if (typeof levels === "object")
      return { repeats: body.subarray(0, levels.start), levels: body.subarray(levels.start, levels.end), values };
    const cursor = new ByteCursor(values);
    const prefixed = (): Uint8Array => cursor.take(viewOf(cursor.take(4)).getUint32(0, true));
    return { repeats: hasRepeats ? prefixed() : undefined, levels: prefixed(), values: values.subarray(cursor.at) };
  }

  /** The bytes from `start` to `end`. If they must be read from the file, the read goes on to `ahead`. */
  async read(start: number, end: number, ahead = end): Promise<Uint8Array> {
    if (start < this.#windowStart || end > this.#windowStart + this.#window.length) {
      const known = this.#windowStart + this.#window.length;
      if (this.counts) this.counts.bytes.read += ahead - (start >= this.#windowStart && start < known ? known : start);
      this.#window = this.#stored.take(ahead - start);
      this.#windowStart = start;
      await this.reader.read(this.#window, start);
    }
    return this.#window.subarray(start - this.#windowStart, end - this.#windowStart);
  }
}
