import * as runtime from "../../src/runtime/index.js";

/** Runs a standalone module's text against the runtime's source. */
export function loadModule(code) {
  const body = code.replace(/^import .*$/m, "").replaceAll(/^export const/gm, "const");
  const names = Array.from(code.matchAll(/^export const (\w+)/gm), ([, name]) => name);
  return new Function("runtime", `"use strict";${body}\nreturn { ${names} };`)(runtime);
}
