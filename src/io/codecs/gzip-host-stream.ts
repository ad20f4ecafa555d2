import { requirePadding } from "./gzip-padding.js";
import { gzipSample } from "./gzip-sample.js";
import { type GunzipStream, hostZlib } from "./host-zlib.js";

export type InflateChunks = (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

/** Deflate expands at most about 1,000 times, so this bounds what waits in memory. */
const PIECE_BYTES = 1 << 15;
/** Holds what an ordinary piece inflates to, so that a piece takes one trip to Node's thread pool. */
const OUTPUT_BYTES = 1 << 18;

async function* inflateWith(stream: GunzipStream, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflated: Uint8Array[] = [];
  let failure: unknown;
  let wake = (): void => {};
  const settle = (error?: unknown): void => {
    failure ??= error;
    wake();
  };
  /** Begins a step of the stream. The promise never rejects, since a reader that stops early would not await it. */
  const begin = (step: () => void): Promise<void> =>
    new Promise((resolve) => {
      wake = resolve;
      step();
    });
  stream.on("data", (bytes) => inflated.push(bytes));
  stream.on("error", settle);
  try {
    let written = 0;
    let isPadding = false;
    for await (const chunk of chunks) {
      let at = 0;
      while (at < chunk.length && !isPadding) {
        const piece = chunk.subarray(at, at + PIECE_BYTES);
        const ready = inflated.splice(0);
        const writing = begin(() => stream.write(piece, settle));
        // The host inflates this piece on another thread while the reader works on the last.
        yield* ready;
        await writing;
        if (failure) throw failure;
        written += piece.length;
        // The stream stops without an error at a zero after a member, whatever follows it.
        const unused = written - stream.bytesWritten;
        isPadding = unused > 0;
        at += piece.length - unused;
      }
      requirePadding(chunk.subarray(at));
      yield* inflated.splice(0);
    }
    if (!isPadding) {
      stream.on("end", settle);
      await begin(() => stream.end());
      if (failure) throw failure;
    }
    yield* inflated;
  } finally {
    stream.destroy();
  }
}

async function* sampleChunks(): AsyncGenerator<Uint8Array> {
  yield gzipSample();
}

/** gzip through node:zlib's stream, if the host has one and it reads a sample of two members. */
export async function hostInflateChunks(): Promise<InflateChunks | undefined> {
  const create = hostZlib()?.createGunzip;
  if (!create) return undefined;
  const inflate: InflateChunks = (chunks) => inflateWith(create({ chunkSize: OUTPUT_BYTES }), chunks);
  try {
    let text = "";
    for await (const bytes of inflate(sampleChunks())) text += String.fromCharCode(...bytes);
    return text === "ab" ? inflate : undefined;
  } catch {
    return undefined;
  }
}
