// What generated code may call for scalar expressions. Standalone modules import these by name, so a name and its
// meaning never change once released.
export { addMonths, addMonthsToTimestamp, timestampToDate } from "../values/calendar.js";
export * from "../values/casts.js";
export * from "../values/compare.js";
export {
  addExact,
  divideHalfUp,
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
export { parseBoolean, parseDecimal, parseDouble, parseInteger } from "../values/parse-number.js";
export { parseDate, parseTimestamp } from "../values/parse-time.js";
