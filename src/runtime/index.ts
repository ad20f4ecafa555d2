// `sinter/runtime`: what standalone modules import. It is for them, not for programs written by hand. A module made by
// one release runs on every later one, so these names, and the shapes that they take, only ever gain members.
export * from "./aggregates/exact-slots.js";
export { statesBytes } from "./aggregates/state-bytes.js";
export { addCount, countedValues, isCounts, mergeCounts, mostFrequent } from "./aggregates/states/counts.js";
export { addDistinct, estimateDistinct, isSketch, mergeDistinct } from "./aggregates/states/distinct-sketch.js";
export {
  append,
  appendNumber,
  appendRow,
  copyList,
  isRowList,
  joinRows,
  mergeLists,
} from "./aggregates/states/lists.js";
export { countedPercentiles, listPercentiles } from "./aggregates/states/percentiles.js";
export { addQuantile, estimateQuantiles, isSummary, mergeQuantiles } from "./aggregates/states/quantile-sketch.js";
export { userSteps } from "./aggregates/user.js";
export { loadRange, workbench } from "./aggregates/workbench.js";
export { FULL_CODEC, NUMBER_CODEC, SIMPLE_CODEC } from "./codec.js";
export { validWord } from "./columns/column.js";
export { SinterError } from "./errors.js";
export { fail } from "./failure.js";
export * from "./functions/index.js";
export {
  DOUBLE_KEY,
  doubleHighWord,
  doubleLowWord,
  internedId,
  LONG_KEY,
  longHighWord,
  OTHER_KEY,
  SMALL_KEY,
  TEXT_KEY,
} from "./keys/forms.js";
export { HashIndex } from "./keys/hash-index.js";
export { KeySet } from "./keys/key-set.js";
export { passes } from "./keys/passes.js";
export type { Result } from "./results/result.js";
export { runProgram } from "./run.js";
export { Span } from "./span.js";
export { createState, fixedKernel } from "./standalone.js";
export type { State } from "./state/state.js";
export { aggregateStep } from "./steps/aggregate.js";
export { limitStep } from "./steps/limit.js";
export { copyStep, projectStep } from "./steps/project.js";
export { sortStep } from "./steps/sort.js";
export { rangeSource, valuesSource } from "./steps/sources.js";
export { topRowsStep } from "./steps/top-rows.js";
export { windowStep } from "./steps/window.js";
export type { Table } from "./tables/table.js";
export { lowHalf } from "./values/exact.js";
export { isListOf } from "./values/validate.js";
export * from "./windows/algorithms.js";
export { trackDistinct, trackMostFrequent, trackSet } from "./windows/trackers/counts.js";
export { trackJoined, trackList } from "./windows/trackers/lists.js";
export { trackPercentiles, trackQuantiles } from "./windows/trackers/ranks.js";
