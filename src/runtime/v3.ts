// `sinter/runtime/v3`: what standalone modules of contract 3 import. It is for them, not for programs written by hand.
// A module runs on every later release, so these names, and the data that they take, never change once released.
export { distinctSet } from "./aggregates/distinct.js";
export { aggregateBreaker } from "./breakers/aggregate.js";
export { bufferBreaker, bufferSource } from "./breakers/buffer.js";
export { buildBreaker } from "./breakers/build.js";
export { groupsSource, mergeGroupsBreaker } from "./breakers/merge-groups.js";
export { partitionTotalsBreaker } from "./breakers/partition-totals.js";
export { sortBreaker } from "./breakers/sort.js";
export { topRowsBreaker } from "./breakers/top-rows.js";
export { windowBreaker } from "./breakers/window.js";
export * from "./callables.js";
export { type ModuleRunOptions, openState, runProgram, runProgramAsync, streamProgram } from "./execution/entries.js";
export { distinctKeys } from "./groups/distinct-keys.js";
export { mergedSets } from "./groups/grouping-sets.js";
export { keyed } from "./groups/keyed.js";
export { columnCopies, keyBlock, pinnedTable } from "./groups/scratch.js";
export { ungrouped } from "./groups/ungrouped.js";
export { generateStep } from "./steps/generate.js";
export { limitStep } from "./steps/limit.js";
export { keepLevelStep, recursiveSource, unionSource } from "./steps/nested.js";
export { probeStep } from "./steps/probe.js";
export { projectStep } from "./steps/project.js";
export { drainSource, rangeSource, scanSource, valuesSource } from "./steps/sources.js";
