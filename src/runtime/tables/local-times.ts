import { buildColumn } from "../columns/builder.js";
import { type Column, rowCount, valueAt } from "../columns/column.js";
import { type DataType, type Exact, isTime, UTC, type Value } from "../types.js";
import { fromLocal, toLocal } from "../values/zone.js";

/**
 * Gives a function that turns a stored time, or an array of them, into the wanted kind. Undefined if none is needed.
 */
export function timeConverter(stored: DataType, wanted: DataType): ((value: Value) => Value) | undefined {
  if (stored.kind === "array" && wanted.kind === "array") {
    const convert = timeConverter(stored.element, wanted.element);
    return convert && ((array) => (array as Value[]).map((value) => (value === null ? null : convert(value))));
  }
  if (!isTime(stored) || !isTime(wanted)) return undefined;
  const { zone } = wanted;
  if (wanted.kind === "timestamp_ntz")
    return (value) => (stored.isLocal ? value : toLocal(value as Exact, zone ?? UTC));
  return stored.isLocal && zone ? (value) => fromLocal(value as Exact, zone) : undefined;
}

/** The column, with its times in the wanted kind. */
export function withTimesAs(column: Column, stored: DataType, wanted: DataType): Column {
  const convert = timeConverter(stored, wanted);
  if (!convert) return column;
  return buildColumn(wanted, rowCount(column), (row) => {
    const value = valueAt(column, row);
    return value === null ? null : convert(value);
  });
}
