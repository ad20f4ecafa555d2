// What generated code may call for scalar expressions. Standalone modules import these by name, so a name and its
// meaning never change once released.
export { addMonths, addMonthsToTimestamp, timestampToDate } from "../values/calendar.js";
export * from "../values/casts.js";
export * from "../values/compare.js";
export {
  addExact,
  divideHalfUp,
  evenQuotient,
  fitBits,
  fitDigits,
  floorDivide,
  multiplyExact,
  quotientExact,
  remainderExact,
  subtractExact,
  wrapBits,
} from "../values/exact.js";
export { formatValue } from "../values/format.js";
export { parseBoolean, parseDecimal, parseDouble, parseFloat32, parseInteger } from "../values/parse-number.js";
export { parseDate, textToTimestamp } from "../values/parse-time.js";
export { fromLocal, toLocal } from "../values/zone.js";
export * from "./arrays.js";
export * from "./bitwise.js";
export * from "./date-fields.js";
export { formatWithPattern } from "./date-format.js";
export { parseWithPattern } from "./date-parse.js";
export { floorTo, lastDay, makeDate, makeLocalTime, nextDay, truncateDate, withoutLeapSecond } from "./dates.js";
export { fTail } from "./distributions.js";
export * from "./extremes.js";
export { jsonAtPath } from "./json.js";
export { solveFit, validWeight } from "./least-squares.js";
export { like, matchesLike } from "./like.js";
export * from "./maths.js";
export { formatGrouped, readNumber } from "./number-text.js";
export {
  countMatches,
  extractAll,
  extractFirst,
  firstMatch,
  matchedText,
  matchesPattern,
  replaceMatches,
  splitText,
} from "./regex/functions.js";
export * from "./rounding.js";
export * from "./sequence.js";
export { presentText, readSpelled } from "./spelled.js";
export {
  byteCount,
  capitalized,
  characterCount,
  concatStrings,
  containsText,
  endsWith,
  joinStrings,
  locate,
  lower,
  pad,
  positionOf,
  replaceText,
  reverseText,
  rightPart,
  splitPart,
  startsWith,
  substring,
  substringIndex,
  translateText,
  trimCharacters,
  upper,
} from "./strings.js";
export { urlPart, validUrl } from "./url.js";
export * from "./zoned.js";
