import { damaged } from "../failures.js";
import { type ByteSource, derivedSource } from "./source.js";

/** Deflate expands at most about 1,000 times, so this bounds what waits in memory. */
const PIECE_BYTES = 1 << 15;

async function* pieces(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield new Uint8Array(chunk.subarray(at, at + PIECE_BYTES));
  }
}

/** Feeds the inflater only while it has nothing to give: a pipe would queue thousands of chunks on Node 20. */
async function* inflate(name: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer, input] = [readable.getReader(), writable.getWriter(), pieces(chunks)];
  const ignore = (): undefined => undefined;
  let writing: Promise<undefined> | undefined;
  let isClosed = false;
  try {
    for (;;) {
      const reading = reader.read();
      let result = await (isClosed ? reading : Promise.race([reading, writing]));
      while (!result) {
        const piece = await input.next();
        isClosed = piece.done === true;
        // A failure to write also fails the read, which reports it.
        writing = (piece.done ? writer.close() : writer.write(piece.value)).then(ignore, ignore);
        result = await Promise.race([reading, writing]).catch(() => reading);
        if (isClosed) result ??= await reading;
      }
      if (result.done) return;
      yield result.value;
    }
  } catch (cause) {
    throw damaged(name, "gzip", cause);
  } finally {
    await input.return(undefined);
    await reader.cancel().catch(ignore);
  }
}

export const gunzipped = (source: ByteSource): ByteSource =>
  derivedSource(source, (chunks) => inflate(source.name, chunks));
