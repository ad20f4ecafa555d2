// `sinter/runtime`: what standalone modules of contracts 1 and 2 import. Newer ones import `sinter/runtime/v3`.
export * from "./callables.js";
export type { ModuleRunOptions } from "./execution/entries.js";
export * from "./legacy/contract-1.js";
export * from "./legacy/contract-2.js";
export * from "./legacy/operators.js";
export * from "./legacy/placeholders.js";
export * from "./legacy/renamed.js";
