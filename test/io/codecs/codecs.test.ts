import { createHash } from "node:crypto";
import zlib, { brotliCompressSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { decodeLz4Block, decompressLz4Block } from "../../../src/io/codecs/lz4-block.js";
import { decompressLz4Frame } from "../../../src/io/codecs/lz4-frame.js";
import { decompressHadoopLz4 } from "../../../src/io/codecs/lz4-hadoop.js";
import { decompressSnappy } from "../../../src/io/codecs/snappy.js";
import { xxh32 } from "../../../src/io/codecs/xxh32.js";
import { decodeFrame } from "../../../src/io/codecs/zstd/decode-frame.js";
import { decompressFrames } from "../../../src/io/codecs/zstd/frames.js";
import { wasmFrameDecoder } from "../../../src/io/codecs/zstd/wasm.js";
import { xxh64 } from "../../../src/io/codecs/zstd/xxh64.js";
import { caseCount } from "../../support/effort.js";
import { FILES, ROWS } from "../every-format.js";
import { contentsOf, lines } from "../read.js";
import { ascii, bigEndian, littleEndian, ZSTD_FRAMES, zstdBlock, zstdFrame, zstdMatch, zstdRun } from "./samples.js";

const SEEDED = { seed: Number(process.env.SEED ?? 1), numRuns: caseCount(100, 300) };
const TEXT = lines(300, (index) => `row ${index} of the table, ${(index * index) % 97}`);

/** Decompresses between views in the middle of larger buffers, and checks that the bytes around them stay. */
function run(decompress, input: ArrayLike<number>, length: number) {
  const [source, target] = [Buffer.alloc(input.length + 14, 1), Buffer.alloc(length + 14, 0xee)];
  source.set(input, 7);
  try {
    decompress(source.subarray(7, -7), target.subarray(7, -7));
    return target.subarray(7, -7);
  } finally {
    expect([...target.subarray(0, 7), ...target.subarray(-7)]).toEqual(Array(14).fill(0xee));
  }
}
const textOf = (decompress, input: ArrayLike<number>, length: number) => run(decompress, input, length).toString();

function attempt(decompress, input: Uint8Array, length: number) {
  const output = Buffer.alloc(length);
  try {
    decompress(input, output);
    return output;
  } catch {
    return undefined;
  }
}

function expectExact(decompress, input: ArrayLike<number>, text: string) {
  const bytes = Uint8Array.from(input);
  expect(textOf(decompress, bytes, text.length)).toBe(text);
  for (const length of [text.length - 1, text.length + 1]) expect(() => run(decompress, bytes, length)).toThrow();
  for (let cut = 0; cut < bytes.length; cut++) {
    expect(attempt(decompress, bytes.subarray(0, cut), text.length)?.length, `cut at ${cut}`).toBeUndefined();
  }
}

const withFlippedBit = (bytes: Uint8Array) =>
  fc
    .nat(8 * bytes.length - 1)
    .map((bit) => bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)));

const refuse = () => {
  throw new Error("Not on this host");
};
const STUBS = {
  gunzipSync: refuse,
  createGunzip: refuse,
  zstdDecompressSync: refuse,
  brotliDecompressSync: (same) => same,
};
const HOSTS = {
  "this Node": {},
  "a browser": { getBuiltinModule: undefined },
  "a host with stubs for node:zlib and no WebAssembly": { getBuiltinModule: () => STUBS, compile: refuse },
};

describe.each(Object.entries(HOSTS))("on %s", (_, host) => {
  const { getBuiltinModule } = process;
  let decompressorFor: typeof import("../../../src/io/codecs/index.js").decompressorFor;
  let readTable: typeof import("../../../src/io/index.js").readTable;
  let gunzipped: typeof import("../../../src/io/bytes/gunzip.js").gunzipped;
  beforeAll(async () => {
    vi.resetModules();
    if ("getBuiltinModule" in host) process.getBuiltinModule = host.getBuiltinModule;
    if ("compile" in host) vi.spyOn(WebAssembly, "compile").mockImplementation(host.compile);
    ({ decompressorFor } = await import("../../../src/io/codecs/index.js"));
    ({ readTable } = await import("../../../src/io/index.js"));
    ({ gunzipped } = await import("../../../src/io/bytes/gunzip.js"));
  });
  afterAll(() => {
    process.getBuiltinModule = getBuiltinModule;
    vi.restoreAllMocks();
  });

  test.each(Object.keys(FILES))("reads %s", async (name) => {
    expect((await contentsOf(readTable(FILES[name]))).rows).toEqual(ROWS);
  });

  test.each(["LZO", "constructor"])("refuses the codec %s", async (name) => {
    await expect(decompressorFor(name)).rejects.toMatchObject({ code: "UNSUPPORTED_FORMAT" });
  });

  test.each(["SNAPPY", "GZIP", "ZSTD", "BROTLI", "LZ4", "LZ4_RAW"])("%s takes an empty page", async (codec) => {
    expect(textOf(await decompressorFor(codec), [], 0)).toBe("");
  });

  test("Brotli fills a page exactly", async () => {
    expectExact(await decompressorFor("BROTLI"), brotliCompressSync(TEXT), TEXT);
  });

  test("Brotli gives bytes for a damaged page only if node:zlib does", async () => {
    const decompress = await decompressorFor("BROTLI");
    const agrees = (input) => {
      const output = attempt(decompress, input, TEXT.length);
      return !output || output.equals(zlib.brotliDecompressSync(input));
    };
    fc.assert(fc.property(withFlippedBit(brotliCompressSync(TEXT)), agrees), SEEDED);
  });

  const members = Buffer.concat([TEXT.slice(0, 100), "", TEXT.slice(100)].map((part) => gzipSync(part)));

  test("gzip fills a page from several members, and verifies them", async () => {
    const decompress = await decompressorFor("GZIP");
    expectExact(decompress, members, TEXT);
    const isSafe = (input) => (attempt(decompress, input, TEXT.length)?.toString() ?? TEXT) === TEXT;
    fc.assert(fc.property(withFlippedBit(members), isSafe), SEEDED);
  });

  /** Each chunk overwrites the last, as a file's do. */
  function inflated(bytes: Uint8Array, size: number, onChunk = () => {}) {
    async function* chunks() {
      const buffer = new Uint8Array(size);
      for (let at = 0; at < bytes.length; at += size) {
        const chunk = bytes.subarray(at, at + size);
        buffer.set(chunk);
        onChunk();
        yield buffer.subarray(0, chunk.length);
      }
    }
    return gunzipped({ name: "a.gz", chunks }).chunks();
  }
  async function gunzip(bytes: Uint8Array, size: number) {
    let text = "";
    for await (const chunk of inflated(bytes, size)) text += Buffer.from(chunk).toString();
    return text;
  }
  const SIZES = [1, 7, gzipSync(TEXT.slice(0, 100)).length, members.length, 1 << 20];

  test.each(SIZES)("a gzip file of several members is read in chunks of %i", async (size) => {
    expect(await gunzip(members, size)).toBe(TEXT);
    expect(await gunzip(Buffer.concat([members, Buffer.alloc(40)]), size)).toBe(TEXT);
  });

  test.each(SIZES)("a damaged gzip file is refused in chunks of %i", async (size) => {
    const flipped = (at: number) => members.map((byte, index) => (index === at ? byte ^ 1 : byte));
    for (const bytes of [
      ...[1, 4, 8, 20].map((missing) => members.subarray(0, -missing)),
      ...[SIZES[2] - 6, members.length - 6, members.length - 2].map(flipped),
      ...[[0x1f], ascii("more text"), [0, 0, 1], [0, ...members]].map((tail) => Buffer.from([...members, ...tail])),
    ]) {
      await expect(gunzip(bytes, size)).rejects.toMatchObject({ code: "DAMAGED_FILE", file: "a.gz" });
    }
  });

  test("a gzip file is inflated no faster than it is read", async () => {
    const bytes = Buffer.concat(Array(200).fill(gzipSync(Buffer.alloc(1 << 20))));
    let taken = 0;
    const chunks = inflated(bytes, 4096, () => taken++);
    await chunks.next();
    await new Promise((resolve) => setTimeout(resolve, 50));
    expect(taken).toBe(1);
    let length = 0;
    for await (const chunk of inflated(bytes, 1 << 20)) length += chunk.length;
    expect(length).toBe(200 << 20);
    await chunks.return();
  });

  test("Zstandard reads the reference encoder's frames, also after a failure", async () => {
    const decompress = await decompressorFor("ZSTD");
    const { bytes, length, sha256 } = ZSTD_FRAMES;
    expect(() => run(decompress, zstdFrame([zstdMatch(1000)]), 131)).toThrow();
    expect(
      createHash("sha256")
        .update(run(decompress, bytes, length))
        .digest("hex"),
    ).toBe(sha256);
  });

  test("Zstandard fills a page exactly, past skippable and empty frames, and verifies checksums", async () => {
    const decompress = await decompressorFor("ZSTD");
    const text = TEXT.slice(0, 111);
    const checksum = Number(xxh64(Buffer.from(text)) & 0xffffffffn);
    const frame = (sum: number) => zstdFrame([zstdBlock("raw", ascii(text))], 17, sum);
    const skippable = [0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9];
    const empty = zstdFrame([zstdBlock("raw", [])]);
    expectExact(decompress, [...frame(checksum), ...skippable, ...empty, ...frame(checksum)], text + text);
    expect(() => run(decompress, frame(checksum + 1), text.length)).toThrow();
  });

  test("Zstandard refuses a match from before its frame", async () => {
    const decompress = await decompressorFor("ZSTD");
    const start = zstdBlock("raw", ascii("abcdefgh"));
    expect(textOf(decompress, zstdFrame([start, zstdMatch(8)]), 139)).toBe("".padEnd(139, "abcdefgh"));
    expect(() => run(decompress, [...zstdFrame([start]), ...zstdFrame([start, zstdMatch(9)])], 147)).toThrow();
  });

  // From 2^26 on, an offset and its place in a byte no longer fit in 32 bits.
  test.each([27, 31])("Zstandard finds a match 96 MiB back in a window of 2^%i", async (windowLog) => {
    const gap = 768 << 17;
    const frame = zstdFrame([zstdBlock("raw", ascii("abcdefgh")), ...zstdRun(46, 768), zstdMatch(gap + 8)], windowLog);
    expect(run(await decompressorFor("ZSTD"), frame, gap + 139).toString("latin1", gap + 6, gap + 16)).toBe(
      "..abcdefgh",
    );
  });
});

test("Zstandard in JavaScript gives bytes for damaged frames only if the reference decoder gives the same", async () => {
  const reference = await wasmFrameDecoder();
  const { bytes, length } = ZSTD_FRAMES;
  const agrees = (input) => {
    const [own, expected] = [decodeFrame, reference].map((decoder) =>
      attempt((from, to) => decompressFrames(from, to, decoder), input, length),
    );
    return !own || (expected !== undefined && own.equals(expected));
  };
  fc.assert(fc.property(withFlippedBit(bytes), agrees), SEEDED);
});

test("computes the standard XXH32 and XXH64", () => {
  const text = Buffer.from("Nobody inspects the spammish repetition");
  expect([xxh32(new Uint8Array(0)), xxh32(text)]).toEqual([0x02cc5d05, 0xe2293b2f]);
  expect([xxh64(new Uint8Array(0)), xxh64(text)]).toEqual([0xef46db3751d8e999n, 0xfbcea83c8a378bf1n]);
});

describe("Snappy", () => {
  test("reads each kind of element", () => {
    const long = TEXT.slice(0, 70);
    const elements = [
      [4, ...ascii("ab")],
      [5, 2],
      [0xfe, 2, 0],
      [7, 3, 0, 0, 0],
      [0xf0, 69, ...ascii(long)],
    ];
    expectExact(decompressSnappy, [143, 1, ...elements.flat()], `${"ab".repeat(35)}aab${long}`);
  });

  test.each([
    ["a distance of zero", [5, 0, 97, 1, 0]],
    ["a match from before the start", [5, 0, 97, 1, 2]],
    ["a literal of 4 GiB", [5, 0xfc, 255, 255, 255, 255, 97]],
    ["an endless length", [133, 128, 128, 128, 128, 0, 0, 97, 1, 1]],
    ["bytes after the end", [5, 0, 97, 1, 1, 0, 97]],
  ])("refuses %s", (_, input) => expect(() => run(decompressSnappy, input, 5)).toThrow());
});

describe("LZ4", () => {
  const block = [0x2f, ...ascii("ab"), 2, 0, 255, 4, 0xf0, 1, ...ascii("0123456789abcdef")];
  const text = `${"ab".repeat(140)}0123456789abcdef`;
  const chunk = [...bigEndian(block.length), ...block];

  test("reads a block", () => expectExact(decompressLz4Block, block, text));

  test.each([
    ["a distance of zero", [0x10, 97, 0, 0, 0]],
    ["a match from before the start", [0x10, 97, 2, 0, 0]],
    ["a block that ends with a match", [0x10, 97, 1, 0]],
  ])("refuses %s", (_, input) => expect(() => run(decompressLz4Block, input, 5)).toThrow());

  test("reads Hadoop's framing with several blocks, and several chunks in a block", () => {
    const framed = [...bigEndian(2 * text.length), ...chunk, ...chunk, ...bigEndian(text.length), ...chunk];
    expectExact(decompressHadoopLz4, framed, text.repeat(3));
    const decodeBlock = vi.fn(decodeLz4Block);
    const withOwn = (input, output) => decompressHadoopLz4(input, output, decodeBlock);
    expect(textOf(withOwn, [...framed, ...bigEndian(0)], 3 * text.length)).toBe(text.repeat(3));
    expect(decodeBlock).toHaveBeenCalledTimes(3);
  });

  const checksumOf = (bytes: number[]) => littleEndian(xxh32(Uint8Array.from(bytes)), 4);
  const frameHeader = (flags: number) => [4, 0x22, 0x4d, 0x18, flags, 0x40, checksumOf([flags, 0x40])[1]];

  test("reads a frame whose blocks refer to earlier blocks", () => {
    const [stored, matching] = [
      [2, 0, 0, 0x80, 97, 98],
      [6, 0, 0, 0, 0x0f, 2, 0, 1, 0x10, 99],
    ];
    expectExact(decompressLz4Frame, [...frameHeader(0x40), ...stored, ...matching, 0, 0, 0, 0], `${"ab".repeat(11)}c`);
  });

  const blocks = [...littleEndian(block.length, 4), ...block, ...checksumOf(block), 0, 0, 0, 0];
  const frame = Uint8Array.from([...frameHeader(0x54), ...blocks, ...checksumOf(ascii(text))]);

  test("verifies a frame's checksums", () => {
    expectExact(decompressLz4Frame, frame, text);
    const isRefused = (input) => !attempt(decompressLz4Frame, input, text.length);
    fc.assert(fc.property(withFlippedBit(frame), isRefused), SEEDED);
  });

  test("takes a bare block or a frame in place of Hadoop's framing", () => {
    for (const input of [block, frame]) expectExact(decompressHadoopLz4, input, text);
  });
});
