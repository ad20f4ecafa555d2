// The host's node:zlib, which src/io cannot import because it also runs in browsers.

interface Options {
  readonly chunkSize: number;
  readonly maxOutputLength?: number;
  readonly params?: Readonly<Record<number, number>> | undefined;
}

export interface GunzipStream {
  /** How many of the bytes that were written it has consumed. */
  readonly bytesWritten: number;
  on(event: "data", listener: (bytes: Uint8Array) => void): void;
  on(event: "error", listener: (error: unknown) => void): void;
  on(event: "end", listener: () => void): void;
  write(bytes: Uint8Array, done: (error?: unknown) => void): void;
  end(): void;
  destroy(): void;
}

type OneShot = "gunzipSync" | "brotliDecompressSync" | "zstdDecompressSync";
type Zlib = { readonly [Name in OneShot]?: (input: Uint8Array, options: Options) => Uint8Array } & {
  readonly crc32?: (bytes: Uint8Array) => number;
  readonly createGunzip?: (options: Options) => GunzipStream;
};

interface Host {
  readonly process?: { readonly getBuiltinModule?: (name: string) => unknown };
  readonly Buffer?: { readonly poolSize?: number };
}

const host: Host = globalThis;

/** Edge workers may offer a part of the module, or stubs that throw. Try a function before relying on it. */
export function hostZlib(): Zlib | undefined {
  try {
    return host.process?.getBuiltinModule?.("node:zlib") as Zlib | undefined;
  } catch {
    return undefined;
  }
}

/** Returns at most `limit` bytes, or throws. */
export type HostDecoder = (input: Uint8Array, limit: number) => Uint8Array;

/** One of node:zlib's functions, if the host has it and it decompresses `sample` to the text "ab". */
export function hostDecoder(name: OneShot, sample: Uint8Array, params?: Options["params"]): HostDecoder | undefined {
  const decompress = hostZlib()?.[name];
  if (!decompress) return undefined;
  // Smaller buffers are cut from a pool that lives on, and a file's bytes would stay in it.
  const smallest = Math.max(64, (host.Buffer?.poolSize ?? 0) >>> 1);
  // One chunk holds it all, so nothing is concatenated. Without a byte to spare, Node would allocate a second.
  const decode: HostDecoder = (input, limit) =>
    decompress(input, { chunkSize: Math.max(smallest, limit + 1), maxOutputLength: Math.max(1, limit), params });
  try {
    return String.fromCharCode(...decode(sample, 2)) === "ab" ? decode : undefined;
  } catch {
    return undefined;
  }
}
