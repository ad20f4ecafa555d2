import { type DataType, type Exact, isExact, type Value } from "../../runtime/types.js";

/** A value as the libraries for Arrow and Parquet take it: 64-bit integers, decimals and times as bigints. */
export function storedValue(value: Value, type: DataType): unknown {
  if (value === null) return null;
  if (type.kind === "array") return (value as Value[]).map((element) => storedValue(element, type.element));
  return isExact(type) ? BigInt(value as Exact) : value;
}
