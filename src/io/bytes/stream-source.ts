import { printable, SinterError } from "../../runtime/errors.js";
import type { ByteSource } from "./source.js";

/** A stream's first bytes are kept, up to this many, so that it can start again. It is more than the largest sample. */
export const KEPT_BYTES = 32 << 20;

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    signal.addEventListener("abort", stop);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
    if (signal.aborted) stop();
  });
}

/** A stream as a source. It can start again until it is read past `KEPT_BYTES`. `open` is called at the first read. */
export function streamSource(name: string, open: () => AsyncIterator<unknown>): ByteSource {
  let iterator: AsyncIterator<unknown> | undefined;
  /** The chunks so far, as promises, so that readers who overlap see them in the same order. Null marks the end. */
  let kept: Promise<Uint8Array | null>[] | undefined = [];
  let pulled = 0;
  let hasEnded = false;

  // Not awaited: closing queues behind a read that may never end.
  const close = (): void => void iterator?.return?.().catch(() => undefined);

  async function pull(): Promise<Uint8Array | null> {
    try {
      iterator ??= open();
      const { done, value } = await iterator.next();
      hasEnded = done === true;
      if (done) return null;
      if (typeof value === "string") return new TextEncoder().encode(value);
      if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      throw new TypeError("its chunks are not bytes");
    } catch (cause) {
      const detail = printable(cause instanceof Error ? cause.message : String(cause));
      throw new SinterError("CANNOT_READ_FILE", `The stream cannot be read: ${detail}.`, { file: name, cause });
    }
  }

  return {
    name,
    size: undefined,
    canRestart: () => kept !== undefined,
    cancel() {
      if (hasEnded) return;
      kept = undefined;
      close();
    },
    async *chunks(watch) {
      let isOnlyReader = false;
      try {
        for (let index = 0, position = 0; ; index++) {
          if (!kept && index !== pulled) {
            const reason = "The stream has already been read. Save it to a file to query it more than once.";
            throw new SinterError("INPUT_ALREADY_READ", reason, { file: name });
          }
          const next = kept?.[index] ?? pull();
          if (index === pulled) {
            pulled++;
            isOnlyReader = position > KEPT_BYTES;
            if (isOnlyReader) kept = undefined;
            kept?.push(next);
          }
          const chunk = await unlessAborted(next, watch?.signal);
          if (!chunk) return;
          yield chunk;
          position += chunk.length;
          watch?.(position);
        }
      } finally {
        if (isOnlyReader) close();
      }
    },
  };
}
