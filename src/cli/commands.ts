// The commands are loaded as one, so that the code cache, which the first to run writes, has the modules of them all.
export { codegen } from "./codegen.js";
export { compile } from "./compile.js";
export { describe } from "./describe.js";
export { explain } from "./explain.js";
export { fit } from "./fit.js";
export { functions } from "./functions.js";
export { merge } from "./merge.js";
export { query } from "./query.js";
export { summarize } from "./summarize.js";
