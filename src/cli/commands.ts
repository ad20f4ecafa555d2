// The commands are loaded as one. Each module that is loaded by itself splits the build into more files, which slows
// every start.
export { codegen } from "./codegen.js";
export { compile } from "./compile.js";
export { describe } from "./describe.js";
export { explain } from "./explain.js";
export { fit } from "./fit.js";
export { functions } from "./functions.js";
export { merge } from "./merge.js";
export { query } from "./query.js";
export { summarize } from "./summarize.js";
