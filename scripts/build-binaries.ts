// The two modules of src that are generated. Each builder is loaded only if its step must run.
import { runStep } from "./build-step.js";

export default async function buildBinaries(): Promise<void> {
  const assembly = "src/io/wasm/binary.built.ts";
  await runStep({
    name: "assembly",
    inputs: ["assembly", "scripts/build-assembly.ts", "package-lock.json"],
    output: assembly,
    build: async () => (await import("./build-assembly.js")).buildAssembly(assembly),
  });

  const zstd = "src/io/codecs/zstd/binary.built.ts";
  await runStep({
    name: "zstd",
    inputs: ["scripts/build-zstd.ts", "scripts/zstd-license.txt", "package-lock.json"],
    output: zstd,
    build: async () => (await import("./build-zstd.js")).buildZstd(zstd),
  });
}
