// The rest of plain data as bytes, for the states of imperative aggregates.
import { SinterError } from "../errors.js";
import { damagedState, MAX_DEPTH, PlainReader, PlainWriter } from "./plain-values.js";

const OBJECT = 9;
const MAP = 10;
const SET = 11;
const DATE = 12;
const FIRST_TYPED_ARRAY = 16;
const TYPED_ARRAYS = [
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
];

export class ValueWriter extends PlainWriter {
  protected override object(value: object, depth: number): void {
    const prototype = depth > MAX_DEPTH ? undefined : Object.getPrototypeOf(value);
    const typed = TYPED_ARRAYS.findIndex((type) => prototype === type.prototype);
    if (typed >= 0) {
      const { buffer, byteOffset, byteLength } = value as Uint8Array;
      this.natural(FIRST_TYPED_ARRAY + typed);
      this.natural(byteLength);
      this.raw(new Uint8Array(buffer, byteOffset, byteLength));
    } else if (prototype === Array.prototype) super.object(value, depth);
    else if (prototype === Set.prototype) super.object([...(value as Set<unknown>)], depth, SET);
    else if (prototype === Map.prototype) super.object([...(value as Map<unknown, unknown>)].flat(), depth, MAP);
    else if (prototype === Date.prototype) super.object([Number(value)], depth, DATE);
    else if (prototype === Object.prototype || prototype === null)
      super.object(Object.entries(value).flat(), depth, OBJECT);
    else {
      const message = `An aggregate's state must be plain data, at most ${MAX_DEPTH} levels deep: primitives, arrays, typed arrays, objects, Map, Set and Date.`;
      throw new SinterError("STATE_NOT_SERIALIZABLE", message);
    }
  }
}

export class ValueReader extends PlainReader {
  protected override object(count: number, depth: number, tag: number): unknown {
    if (tag > DATE) {
      const Typed = TYPED_ARRAYS[tag - FIRST_TYPED_ARRAY];
      if (!Typed || count % Typed.BYTES_PER_ELEMENT !== 0) throw damagedState();
      return new Typed(this.raw(count).slice().buffer);
    }
    const items = super.object(count, depth) as unknown[];
    if (tag < OBJECT || tag === SET) return tag === SET ? new Set(items) : items;
    if (tag === DATE) return new Date(typeof items[0] === "number" ? items[0] : Number.NaN);
    const entries = Array.from({ length: items.length >> 1 }, (_, at) => [items[2 * at], items[2 * at + 1]] as const);
    if (tag === MAP) return new Map(entries);
    if (entries.some(([key]) => typeof key !== "string")) throw damagedState();
    return Object.fromEntries(entries);
  }
}
