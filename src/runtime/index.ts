// `sinter/runtime`: what standalone modules import. It is for them, not for programs written by hand. A module made by
// one release runs on every later one, so these names, and the shapes that they take, only ever gain members.

export { distinctSet } from "./aggregates/distinct.js";
export * from "./aggregates/exact-slots.js";
export { addLeader, leadingValues, mergeLeaders } from "./aggregates/imperative/best-pairs.js";
export { addCount, countedValues, isCounts, mergeCounts, mostFrequent } from "./aggregates/imperative/counts.js";
export { addDistinct, estimateDistinct, isSketch, mergeDistinct } from "./aggregates/imperative/distinct-sketch.js";
export {
  append,
  appendNumber,
  appendRow,
  copyList,
  isRowList,
  joinRows,
  mergeLists,
} from "./aggregates/imperative/lists.js";
export { countedPercentiles, listPercentiles } from "./aggregates/imperative/percentiles.js";
export { addQuantile, estimateQuantiles, isSummary, mergeQuantiles } from "./aggregates/imperative/quantile-sketch.js";
export { statesBytes } from "./aggregates/imperative/sizes.js";
export { userSteps } from "./aggregates/imperative/user.js";
export { appendPaged, mergePaged, PAGED_SLOT, readPaged } from "./aggregates/pages.js";
export { DECIMAL_CODEC, FULL_CODEC, NUMBER_CODEC, SIMPLE_CODEC, TIME_CODEC, withDecimalNumbers } from "./codec.js";
export { plainColumn } from "./columns/builder.js";
export { textAt, validWord } from "./columns/column.js";
export { SinterError } from "./errors.js";
export { fail } from "./failure.js";
export * from "./functions/index.js";
export { benches } from "./groups/benches.js";
export { eitherTable, hashedTable, indexedTable } from "./groups/choice.js";
export { fusedLoop } from "./groups/fused.js";
export { mergedSets } from "./groups/grouping-sets.js";
export { keyed } from "./groups/keyed.js";
export { lendScratch } from "./groups/scratch.js";
export { ungrouped } from "./groups/ungrouped.js";
export {
  DOUBLE_KEY,
  doubleHighWord,
  doubleLowWord,
  integerWord,
  internedId,
  LONG_KEY,
  longHighWord,
  longWord,
  OTHER_KEY,
  SMALL_KEY,
  TEXT_KEY,
  WIDE_KEY,
} from "./keys/forms.js";
export * from "./release-0.1/index.js";
export type { Result } from "./results/result.js";
export { type ModuleRunOptions, runModuleAsync, runProgram as runModule } from "./run.js";
export { Span } from "./span.js";
export { asDictionary, asNumbers, fittedKernel, moduleKernel, openState, requireContract } from "./standalone.js";
export type { State } from "./state/state.js";
export { requireSplit } from "./state/state.js";
export { groupingStep } from "./steps/aggregate.js";
export { limitStep } from "./steps/limit.js";
export { partitionTotalsStep } from "./steps/partition-totals.js";
export { copyStep, projectStep } from "./steps/project.js";
export { sortStep } from "./steps/sort.js";
export { rangeSource, valuesSource } from "./steps/sources.js";
export { topRowsStep } from "./steps/top-rows.js";
export { windowStep } from "./steps/window.js";
export { nestedBatches } from "./tables/nested.js";
export type { AsyncTable, Table } from "./tables/table.js";
export { halvesRemainder, lowHalf } from "./values/exact.js";
export { isListOf } from "./values/validate.js";
export * from "./windows/algorithms.js";
export { trackDistinct, trackMostFrequent, trackSet } from "./windows/trackers/counts.js";
export { trackJoined, trackList } from "./windows/trackers/lists.js";
export { trackLeaders, trackPercentiles, trackQuantiles } from "./windows/trackers/ranks.js";
