// Compiles assembly/ into a module of src/io, which is not committed.
import { writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const FLAGS = "-O3 --runtime stub --enable simd --noAssert --importMemory --noExportMemory --use abort= -o out.wasm";

export async function buildAssembly(output: string): Promise<void> {
  let binary: Uint8Array = new Uint8Array(0);
  const { error } = await asc.main(["assembly/index.ts", ...FLAGS.split(" ")], {
    stderr: process.stderr,
    writeFile(_name, contents) {
      binary = contents as Uint8Array;
    },
  });
  if (error) throw error;
  writeFileSync(output, `export const BINARY: string = "${Buffer.from(binary).toString("base64")}";\n`);
}
