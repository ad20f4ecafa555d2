import * as runtime from "../../src/runtime/index.js";

/** Runs a standalone module's text against the runtime's source. */
export function loadModule(code) {
  const body = code.replace(/^import .*$/m, "").replaceAll(/^export const/gm, "const");
  return new Function("runtime", `"use strict";${body}\nreturn { run, createState };`)(runtime);
}
