// The command and all worker threads run from one script, which scripts/build-script.ts bundles from the library's
// modules. With V8's code cache, a small query then takes a fifth of the time that it takes from the modules.
// Node 20 has no such cache for modules, and that of later versions lacks the functions that are compiled on first call.
import { readCodeCache, writeCodeCache } from "./code-cache.js";

/** The script loads its dependencies with `require`, which takes ES modules only from Node 20.19 and 22.12 on. */
export const CAN_RUN_SCRIPT =
  (process.features as { require_module?: boolean }).require_module === true &&
  !process.versions.bun &&
  !process.versions.deno;

type ScriptExports = typeof import("./script-exports.js");
type ScriptFunction = (module: object, require: NodeJS.Require, url: string) => ScriptExports;

/** `keepCode` writes the cache, if there was no good one. */
export function loadScript(): ScriptExports & { keepCode(): void } {
  // An import of these would cost several milliseconds, as it loads every part that they export lazily.
  const { readFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  const { createRequire } = process.getBuiltinModule("node:module");

  const path = new URL("script.cjs", import.meta.url);
  const source = readFileSync(path, "latin1");
  // V8 compares only the length of the source, so the name holds the digest that ends the script.
  const digest = source.slice(source.lastIndexOf(" ") + 1).trim();
  const cache = new URL(`../cache/${digest}-${process.version}-${process.arch}`, path);
  const isCaching = !process.env.NODE_DISABLE_COMPILE_CACHE;
  const cachedData = isCaching ? readCodeCache(cache) : undefined;
  const script = new Script(source, { filename: path.href, cachedData });
  const start: ScriptFunction = script.runInThisContext();
  return {
    ...start({}, createRequire(path), path.href),
    keepCode() {
      if (isCaching && (!cachedData || script.cachedDataRejected)) {
        writeCodeCache(cache, () => script.createCachedData());
      }
    },
  };
}
