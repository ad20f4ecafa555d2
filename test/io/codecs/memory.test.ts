// What the codecs do to their thread, seen in a process of its own.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { folderWith } from "../read.js";
import { ascii, zstdBlock, zstdFrame, zstdRun } from "./samples.js";

const HOSTS = { "this Node": "", "a browser": "process.getBuiltinModule = undefined;" };

function outputOf(script: string, flag: string) {
  const contents = `import { decompressorFor } from "./src/io/codecs/index.ts";
    const decompress = async (codec, input, length) =>
      (await decompressorFor(codec))(Uint8Array.from(input), new Uint8Array(length));
    ${script}`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    write: false,
  });
  const path = join(folderWith({ "main.mjs": outputFiles[0].text }), "main.mjs");
  return execFileSync(process.execPath, [flag, path], { encoding: "utf8" });
}

const call = (codec: string, input: Uint8Array, length: number) =>
  `await decompress("${codec}", [${[...input]}], ${length});`;

test.each(Object.entries(HOSTS))("no codec detaches a buffer on %s, however large the page", (_, setUp) => {
  const page = Buffer.alloc(1 << 20);
  const script = `${setUp}
    ${[1, 400, 1, 900].map((blocks) => call("ZSTD", zstdFrame(zstdRun(7, blocks)), blocks << 17)).join("\n")}
    ${call("GZIP", gzipSync(page), page.length)}
    ${call("BROTLI", brotliCompressSync(page), page.length)}`;
  const detachings = (text: string) => outputOf(text, "--trace-protector-invalidation").match(/ArrayBufferDetaching/);
  expect(detachings(script)).toBeNull();
  // The trace does show a memory that grows.
  expect(
    detachings("const memory = new WebAssembly.Memory({ initial: 1 }); memory.buffer; memory.grow(1);"),
  ).not.toBeNull();
});

test("the WebAssembly memory that held a page is let go, and another serves the next", () => {
  const page = call("ZSTD", zstdFrame([zstdBlock("raw", ascii("secret"))]), 6);
  const script = `${HOSTS["a browser"]}
    const memories = [];
    WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
      construct(Memory, options) {
        const memory = new Memory(...options);
        memories.push(new WeakRef(memory.buffer));
        return memory;
      },
    });
    globalThis.stillHeld = await decompressorFor("ZSTD");
    ${page}
    for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(resolve)).then(() => gc());
    const alive = memories.map((memory) => memory.deref() !== undefined);
    ${page}
    console.log(JSON.stringify([alive, memories.length]));`;
  expect(JSON.parse(outputOf(script, "--expose-gc"))).toEqual([[false], 2]);
});

test("a small page does not stay in Node's pool of buffers", () => {
  const script = `${call("GZIP", gzipSync("a secret"), 8)}
    console.log(String.fromCharCode(...new Uint8Array(Buffer.allocUnsafe(1).buffer)).includes("a secret"));`;
  expect(outputOf(script, "--no-warnings").trim()).toBe("false");
});
