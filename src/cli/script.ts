// Runs command.cjs, which scripts/build-command.ts makes, with V8's code cache. Node 20 has no such cache for modules,
// and that of later versions lacks the functions that are compiled on first call.

const READING_COMMANDS = ["query", "fit", "summarize", "describe", "merge", "explain", "codegen"];

/**
 * Whether the command can run as the script. That has its own copy of the library, and a module of aggregates would
 * import the other copy. It also loads its dependencies with `require`, which takes ES modules only from Node 20.19 and
 * 22.12 on.
 */
export const suitsScript = (args: readonly string[]): boolean =>
  READING_COMMANDS.includes(args[0]) &&
  !args.some((arg) => arg.startsWith("--aggregates")) &&
  (process.features as { require_module?: boolean }).require_module === true &&
  !process.versions.bun &&
  !process.versions.deno;

type Script = (module: object, require: NodeJS.Require, url: string) => typeof import("./script-exports.js");

/** `neighbour` is the URL of a file beside the script. `keepCode` writes the cache, if there was none. */
export function loadScript(neighbour: string): ReturnType<Script> & { keepCode(): void } {
  // An import of these would cost several milliseconds, as it loads every part that they export lazily.
  const fs = process.getBuiltinModule("node:fs");
  const vm = process.getBuiltinModule("node:vm");
  const { createRequire } = process.getBuiltinModule("node:module");
  const path = new URL("command.cjs", neighbour);
  const source = fs.readFileSync(path, "latin1");
  // V8 compares only the length of the source, so the name holds the digest from the script's first line.
  const cache = new URL(`cache/${source.slice(3, 19)}-${process.version}-${process.arch}`, path);
  const isCaching = !process.env.NODE_DISABLE_COMPILE_CACHE;
  const cachedData = isCaching ? attempt(() => fs.readFileSync(cache)) : undefined;
  const script = new vm.Script(source, { filename: path.href, ...(cachedData && { cachedData }) });
  const write = (): void => {
    const temporary = new URL(`${cache}.${process.pid}`);
    fs.mkdirSync(new URL(".", cache), { recursive: true });
    fs.writeFileSync(temporary, script.createCachedData());
    fs.renameSync(temporary, cache);
  };
  return {
    ...(script.runInThisContext() as Script)({}, createRequire(path), path.href),
    keepCode() {
      // Where the package is read-only, this fails and there is no cache.
      if (isCaching && (!cachedData || script.cachedDataRejected)) attempt(write);
    },
  };
}

function attempt<Outcome>(work: () => Outcome): Outcome | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
