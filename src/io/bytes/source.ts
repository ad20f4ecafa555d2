/** Hears how far into the stored bytes a read has come, and may throw to stop it. */
export interface Watch {
  (position: number): void;
  /** Ends a wait for bytes that may never come. */
  readonly signal?: AbortSignal | undefined;
}

/** Reads straight into the caller's memory, with no turn of the event loop where the source allows that. */
export interface RandomReader {
  /** Fills `target` with the bytes from `position` on, all of which must be within the source. */
  read(target: Uint8Array, position: number): void | Promise<void>;
  close(): void;
}

export interface ByteSource {
  /** For messages. */
  readonly name: string;
  /** Known only where the bytes can be read from any offset. */
  readonly size: number | undefined;
  /** The source that this one decodes, if any. */
  readonly stored?: ByteSource;
  /** Whether `chunks` can be called again. */
  canRestart(): boolean;
  /** A chunk is valid until the next is asked for. Offsets may be given only if `size` is known. */
  chunks(watch?: Watch, start?: number, end?: number): AsyncIterable<Uint8Array>;
  /** Tells a stream that the rest of it will not be read. */
  cancel?(): void;
  /** Present if `size` is known. */
  open?(): RandomReader;
}

export const CHUNK_BYTES = 1 << 20;

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A copy of the first `length` bytes, or of all if there are fewer. */
export async function readHead(source: ByteSource, length: number, watch?: Watch): Promise<Uint8Array<ArrayBuffer>> {
  if (source.size !== undefined) return readRange(source, 0, length);
  const parts: Uint8Array[] = [];
  let missing = length;
  for await (const chunk of source.chunks(watch)) {
    parts.push(new Uint8Array(chunk.subarray(0, missing)));
    missing -= chunk.length;
    if (missing <= 0) break;
  }
  return concatenate(parts);
}

/** A copy of a stretch of a source whose size is known. It is shorter if the source ends first. */
export async function readRange(source: ByteSource, start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(Math.max(0, Math.min(end, source.size ?? 0) - start));
  const reader = (source.open as () => RandomReader)();
  try {
    await reader.read(bytes, start);
  } finally {
    reader.close();
  }
  return bytes;
}

/** Whether the bytes at `at` spell `mark`, a character for each byte. */
export const hasMark = (bytes: Uint8Array, mark: string, at = 0): boolean =>
  [...mark].every((character, index) => bytes[at + index] === character.charCodeAt(0));

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A source made by passing another through a decoder. */
export function derivedSource(
  source: ByteSource,
  decode: (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>,
): ByteSource {
  return {
    name: source.name,
    size: undefined,
    stored: source.stored ?? source,
    canRestart: () => source.canRestart(),
    chunks: (watch) => decode(source.chunks(watch)),
  };
}
