// What generated code and a plan's data may name, beside the operators. Modules of every contract import these, so a
// name and its meaning never change once released.
export * from "./aggregates/exact-slots.js";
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
export { addTopN, mergeTopN, topNValues } from "./aggregates/imperative/top-n.js";
export { userSteps } from "./aggregates/imperative/user.js";
export { appendPaged, mergePaged, PAGED_SLOT, readPaged } from "./aggregates/pages.js";
export { plainColumn } from "./columns/builder.js";
export { textAt, validWord } from "./columns/column.js";
export { SinterError } from "./errors.js";
export { fail } from "./failure.js";
export * from "./functions/index.js";
export { doubleHighWord, doubleLowWord, integerWord, internedId, longHighWord, longWord } from "./keys/forms.js";
export { asDictionary, asNumbers, fittedKernel, moduleKernel } from "./module-kernels.js";
export type { Result } from "./results/result.js";
export { Span } from "./span.js";
export type { State } from "./state/state.js";
export type { AsyncTable, Table } from "./tables/table.js";
export { halvesRemainder, lowHalf } from "./values/exact.js";
export { isListOf } from "./values/validate.js";
export * from "./windows/algorithms.js";
export { trackDistinct, trackMostFrequent, trackSet } from "./windows/trackers/counts.js";
export { trackJoined, trackList } from "./windows/trackers/lists.js";
export { trackPercentiles, trackQuantiles, trackTopN } from "./windows/trackers/ranks.js";
