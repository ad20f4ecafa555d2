import * as legacy from "../../src/runtime/index.js";
import * as v3 from "../../src/runtime/v3.js";

/** Runs a standalone module's text against the runtime's source. */
export function loadModule(code) {
  const runtime = code.includes('from "sinter/runtime/v3"') ? v3 : legacy;
  const body = code.replace(/^import .*$/m, "").replaceAll(/^export const/gm, "const");
  const names = Array.from(code.matchAll(/^export const (\w+)/gm), ([, name]) => name);
  return new Function("runtime", `"use strict";${body}\nreturn { ${names} };`)(runtime);
}
