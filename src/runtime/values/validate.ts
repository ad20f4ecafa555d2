import { type DataType, type Exact, integerBits, isExact, isFloating } from "../types.js";
import { exact, fitBits } from "./exact.js";

/** Whether something that came from outside is NULL or a value of the type. */
export function isOfType(value: unknown, type: DataType): boolean {
  if (value === null || type.kind === "object") return value !== undefined;
  if (type.kind === "array") return Array.isArray(value) && value.every((element) => isOfType(element, type.element));
  if (isFloating(type)) return typeof value === "number";
  if (!isExact(type) && integerBits(type) === 0 && type.kind !== "date") return typeof value === type.kind;
  if (typeof value === "bigint" ? exact(value) !== value : !Number.isSafeInteger(value)) return false;
  if (type.kind === "decimal") return String(value).replace("-", "").length <= type.precision;
  return type.kind === "total" || fitBits(value as Exact, integerBits(type) || (isExact(type) ? 64 : 32)) !== null;
}

/** Whether it is an array of values of the type, none of them NULL unless that is allowed. */
export const isListOf = (list: unknown, type: DataType, allowsNull = false): list is unknown[] =>
  Array.isArray(list) && list.every((value) => (allowsNull || value !== null) && isOfType(value, type));
