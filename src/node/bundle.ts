import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { RUNTIME_IMPORT } from "../codegen/module/module.js";
import { SinterError } from "../runtime/errors.js";

/**
 * The code of `compileModule` as one ES module that imports nothing. Beside the usual exports it exports
 * `cluster`, which is for the Spark package.
 */
export async function bundleModule(code: string): Promise<string> {
  const at = code.indexOf(RUNTIME_IMPORT);
  if (at < 0) throw new SinterError("INVALID_MODULE", "Only the code that compileModule gives can be bundled.");
  // scripts/build-cluster-runtime.ts writes this file.
  const runtime = await readFile(createRequire(import.meta.url).resolve("#cluster-runtime"), "utf8");
  return [
    code.slice(0, at),
    runtime.trimEnd(),
    code.slice(at + RUNTIME_IMPORT.length),
    "export const cluster = runtime.clusterOf(program);\n",
  ].join("");
}
