// Brings dist/ up to date.
import { join } from "node:path";
import buildBinaries from "./build-binaries.js";
import { buildClusterRuntime } from "./build-cluster-runtime.js";
import { buildLibrary } from "./build-library.js";
import { buildScript } from "./build-script.js";
import { runStep } from "./build-step.js";

const SETTINGS = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];

await buildBinaries();
await runStep({
  name: "package",
  inputs: ["src", "playground", "scripts", "LICENSE", ...SETTINGS],
  output: "dist",
  ignored: join("dist", "cache"),
  async build() {
    buildLibrary();
    // Loaded only now, as it imports the compiler for the list of functions.
    const { buildPlayground } = await import("./build-playground.js");
    await Promise.all([buildScript(), buildClusterRuntime(), buildPlayground("dist/playground")]);
  },
});
