import * as modules from "node:module";

/** The key of the global through which the module that stands in for "sinter" reaches the running copy. */
const KEY = "sinter.library";

const moduleUrl = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;

async function registerHooks(): Promise<void> {
  const library = await import("../index.js");
  Reflect.set(globalThis, Symbol.for(KEY), library);
  const standIn = moduleUrl(`export const { ${Object.keys(library).join()} } = globalThis[Symbol.for("${KEY}")];`);
  const hooks = `export function resolve(name, context, next) {
    if (name === "sinter") return { url: ${JSON.stringify(standIn)}, shortCircuit: true };
    if (name.startsWith("sinter/")) return next(name, { ...context, parentURL: ${JSON.stringify(import.meta.url)} });
    return next(name, context);
  }`;
  modules.register?.(moduleUrl(hooks));
}

let registered: Promise<void> | undefined;

/**
 * From now on, "sinter" in this thread's imports is the copy that is running. So a user's module needs no project that
 * has sinter, and under the command's script it does not load the library again.
 */
export function lendLibrary(): Promise<void> {
  registered ??= registerHooks();
  return registered;
}
