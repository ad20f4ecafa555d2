import { SinterError } from "../../runtime/errors.js";
import { memorySource } from "./memory-source.js";
import { type ByteSource, type RandomReader, readHead, type Watch } from "./source.js";

const LARGEST_IN_MEMORY = 1 << 30;

export type SeekableSource = ByteSource & { readonly size: number; open(): RandomReader };

/**
 * The bytes of each stream that was read into memory, since it cannot be read again. The key is the undecoded source.
 */
const held = /* @__PURE__ */ new WeakMap<ByteSource, SeekableSource>();

/** The source itself if it can be read from any offset, otherwise all of its bytes in memory. */
export async function seekable(source: ByteSource, watch?: Watch): Promise<SeekableSource> {
  if (source.size !== undefined) return source as SeekableSource;
  const key = source.stored ?? source;
  const known = held.get(key);
  if (known) return known;
  const bytes = await readHead(source, LARGEST_IN_MEMORY + 1, watch);
  if (bytes.length > LARGEST_IN_MEMORY) {
    const reason =
      "A Parquet or Arrow file that is piped or gzipped is held in memory, up to 1 GiB. Save it as a plain file.";
    throw new SinterError("INPUT_TOO_LARGE", reason, { file: source.name });
  }
  const whole = memorySource(source.name, bytes) as SeekableSource;
  // A file can be read again, so only a stream's bytes need to be held on to.
  if (key.size === undefined) held.set(key, whole);
  return whole;
}
