// What Parquet's statistics can be trusted to say. They only ever rule rows out, and in doubt they rule out none.
import { valueAt } from "../../runtime/columns/column.js";
import type { Comparison, Conjunct } from "../../runtime/tables/request.js";
import { encodeText } from "../../runtime/text/utf8.js";
import { isFloating, type Value } from "../../runtime/types.js";
import { compareValues } from "../../runtime/values/compare.js";
import type { SchemaNode } from "./schema.js";
import { bytesIn, listIn, type Struct } from "./thrift.js";
import { storedColumn } from "./values.js";

/** Bounds on some rows' values. Null means no bound. Text has a character for each byte of its UTF-8. */
export interface Bounds {
  readonly low: Value;
  readonly high: Value;
  readonly isAllNull: boolean;
}

const bytesAsText = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

/** A bound is converted exactly as the column's values are. */
function boundOf(bytes: Uint8Array | undefined, node: SchemaNode): Value {
  if (!bytes) return null;
  // A prefix bounds a long text well enough.
  if (node.physical === "BYTE_ARRAY") return bytesAsText(bytes.subarray(0, 256));
  try {
    const isWhole = bytes.length === (node.physical === "BOOLEAN" ? 1 : node.width);
    return isWhole ? valueAt(storedColumn({ bytes: bytes.slice(), count: 1 }, node), 0) : null;
  } catch {
    return null;
  }
}

/** The bounds that can be trusted in the statistics of `rows` rows. */
export function boundsOf(statistics: Struct | undefined, node: SchemaNode, rows: number): Bounds {
  const [, oldMax, oldMin, nulls, , max, min, , , nans] = statistics ?? [];
  const { physical, annotation, type } = node;
  // Old writers understate the NULLs, so a count of them says nothing unless it is all.
  const none = {
    low: null,
    high: null,
    isAllNull: nulls === rows && node.isOptional && !bytesIn(min ?? oldMin)?.length,
  };
  // INT96 has no order. Some writers have ordered the bytes of decimals as unsigned, and unsigned integers as signed.
  if (annotation === "UINT_32" || annotation === "UINT_64") return none;
  const isBytes = physical.endsWith("BYTE_ARRAY");
  if (physical === "INT96" || (isBytes && (type.kind !== "string" || physical !== "BYTE_ARRAY"))) return none;
  // The old fields are in signed order.
  const takesOld = !isBytes && min === undefined && max === undefined;
  const low = boundOf(bytesIn(takesOld ? oldMin : min), node);
  const stated = boundOf(bytesIn(takesOld ? oldMax : max), node);
  // The greatest text may have been cut short, so anything that starts with it is within bounds.
  const high = typeof stated === "string" ? `${stated}\xff` : stated;
  if (low === null || high === null || Number.isNaN(low) || Number.isNaN(high) || compareValues(low, high) > 0)
    return none;
  if (node.rebase && (low as number) < node.rebase.from) return none;
  // Bounds leave NaN out, and it is the greatest number.
  return { low, high: isFloating(type) && nans !== 0 ? null : high, isAllNull: false };
}

/** The statistics of one page, from a column index, with the field ids that `boundsOf` reads. */
export function pageStatistics(index: Struct, page: number): Struct {
  const [isNull, min, max, nulls, nans] = [1, 2, 3, 5, 8].map((field) => listIn(index[field])[page]);
  const [low, high] = isNull === false ? [min, max] : [];
  return [undefined, undefined, undefined, nulls, undefined, high, low, undefined, undefined, nans];
}

/** A constant in the form that `Bounds` has. */
function comparable(value: Value): Value {
  if (typeof value !== "string") return value;
  const bytes = new Uint8Array(3 * value.length);
  return bytesAsText(bytes.subarray(0, encodeText(value, bytes, 0)));
}

const comparableValues = /* @__PURE__ */ new WeakMap<readonly Value[], Value[]>();

function mayPass({ view, test, values: given }: Comparison, bounds: Bounds): boolean {
  if (bounds.isAllNull) return false;
  if (!comparableValues.has(given)) comparableValues.set(given, given.map(comparable));
  const values = comparableValues.get(given) as Value[];
  const [low, high] = [bounds.low, bounds.high].map((bound) => (view && bound !== null ? view(bound) : bound));
  const fromLow = (value: Value): number => (low === null ? 1 : compareValues(value, low));
  const fromHigh = (value: Value): number => (high === null ? -1 : compareValues(value, high));
  const [value] = values;
  switch (test) {
    case "<":
      return fromLow(value) > 0;
    case "<=":
      return fromLow(value) >= 0;
    case ">":
      return fromHigh(value) < 0;
    case ">=":
      return fromHigh(value) <= 0;
    case "<>":
      return fromLow(value) !== 0 || fromHigh(value) !== 0;
    case "in":
      return values.some((other) => fromLow(other) >= 0 && fromHigh(other) <= 0);
    case "starts with":
      // Half of a surrogate pair can start a string, but not its bytes.
      return /\p{Cs}/u.test(given[0] as string) || (fromLow(`${value}\xff`) >= 0 && fromHigh(value) <= 0);
    case "present":
      return true;
  }
}

/** Whether some row may meet all the conjuncts. `boundsAt` gives those of a column, if anything is known of it. */
export const mayMatch = (conjuncts: readonly Conjunct[], boundsAt: (column: number) => Bounds | undefined): boolean =>
  conjuncts.every((conjunct) => {
    if ("alternatives" in conjunct) return conjunct.alternatives.some((parts) => mayMatch(parts, boundsAt));
    const bounds = boundsAt(conjunct.column);
    return !bounds || mayPass(conjunct, bounds);
  });
