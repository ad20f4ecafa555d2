// Compiles assembly/ into a module of src/io, which is not committed.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const OUTPUT = "src/io/wasm/binary.built.ts";

function isFresh(): boolean {
  const changed = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync("assembly", { recursive: true, encoding: "utf8" }).map((name) => join("assembly", name));
  return [...sources, "scripts/build-assembly.ts"].every((path) => changed(path) < changed(OUTPUT));
}

/** A decorator on a function is not TypeScript, and Biome cannot parse it. So the sources put `@inline` in a comment. */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, "utf8").replace(/^\/\/ @inline$/gm, "@inline") : null;
}

export default async function buildAssembly(): Promise<void> {
  if (isFresh()) return;
  const { default: asc } = await import("assemblyscript/asc");
  const flags = "-O3 --runtime stub --enable simd --noAssert --importMemory --noExportMemory --use abort= -o out.wasm";
  let binary: Uint8Array = new Uint8Array(0);
  const { error } = await asc.main(["assembly/index.ts", ...flags.split(" ")], {
    stderr: process.stderr,
    readFile: readSource,
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (error) throw error;
  writeFileSync(OUTPUT, `export const BINARY: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
