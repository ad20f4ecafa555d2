// Plain data as bytes. docs/states.md gives the format.
import { grown } from "../columns/typed-arrays.js";
import { SinterError } from "../errors.js";

/** The values of the tags 0 to 3. */
const CONSTANTS = [null, undefined, false, true];
/** The tag of a whole number from 0 to 2^32 - 1. */
const NATURAL = 4;
const DOUBLE = 5;
const BIGINT = 6;
const STRING = 7;
const ARRAY = 8;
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

const MAX_DEPTH = 200;

export const damagedState = (problem = "they are malformed"): SinterError =>
  new SinterError("INVALID_STATE", `These bytes are not a sinter state: ${problem}.`);

const DOUBLE_BITS = /* @__PURE__ */ new Float64Array(1);
const DOUBLE_BYTES = /* @__PURE__ */ (() => new Uint8Array(DOUBLE_BITS.buffer))();

export class ValueWriter {
  #bytes = new Uint8Array(1024);
  #length = 0;

  /** A view of what has been written. */
  written(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  raw(bytes: ArrayLike<number>): void {
    this.#bytes = grown(this.#bytes, this.#length + bytes.length);
    for (let at = 0; at < bytes.length; at++) this.#bytes[this.#length++] = bytes[at];
  }

  value(value: unknown, depth = 0): void {
    if (typeof value === "number") {
      const isNatural = Object.is(value, value >>> 0);
      this.#natural(isNatural ? NATURAL : DOUBLE);
      DOUBLE_BITS[0] = Number.isNaN(value) ? Number.NaN : value;
      if (isNatural) this.#natural(value);
      else this.raw(DOUBLE_BYTES);
    } else if (typeof value === "string" || typeof value === "bigint") {
      const text = String(value);
      this.#natural(typeof value === "string" ? STRING : BIGINT);
      this.#natural(text.length);
      for (let at = 0; at < text.length; at++) this.#natural(text.charCodeAt(at));
    } else if (CONSTANTS.includes(value as null)) this.#natural(CONSTANTS.indexOf(value as null));
    else this.#object(value as object, depth + 1);
  }

  #object(value: object, depth: number): void {
    const prototype = depth > MAX_DEPTH ? undefined : Object.getPrototypeOf(value);
    const typed = TYPED_ARRAYS.findIndex((type) => prototype === type.prototype);
    if (typed >= 0) {
      const { buffer, byteOffset, byteLength } = value as Uint8Array;
      this.#natural(FIRST_TYPED_ARRAY + typed);
      this.#natural(byteLength);
      this.raw(new Uint8Array(buffer, byteOffset, byteLength));
    } else if (prototype === Array.prototype) this.#items(ARRAY, value as unknown[], depth);
    else if (prototype === Set.prototype) this.#items(SET, [...(value as Set<unknown>)], depth);
    else if (prototype === Map.prototype) this.#items(MAP, [...(value as Map<unknown, unknown>)].flat(), depth);
    else if (prototype === Date.prototype) this.#items(DATE, [Number(value)], depth);
    else if (prototype === Object.prototype || prototype === null)
      this.#items(OBJECT, Object.entries(value).flat(), depth);
    else {
      const message = `An aggregate's state must be plain data, at most ${MAX_DEPTH} levels deep: primitives, arrays, typed arrays, objects, Map, Set and Date.`;
      throw new SinterError("STATE_NOT_SERIALIZABLE", message);
    }
  }

  #items(tag: number, items: readonly unknown[], depth: number): void {
    this.#natural(tag);
    this.#natural(items.length);
    for (const item of items) this.value(item, depth);
  }

  /** Seven bits a byte, the low ones first. */
  #natural(value: number): void {
    this.#bytes = grown(this.#bytes, this.#length + 5);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.#bytes[this.#length++] = rest | 128;
    this.#bytes[this.#length++] = rest;
  }
}

export class ValueReader {
  readonly #view: DataView;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.#view.byteLength - this.#position;
  }

  value(depth = 0): unknown {
    const tag = this.#natural();
    if (tag < NATURAL) return CONSTANTS[tag];
    if (tag === DOUBLE) return this.#view.getFloat64(this.#take(8), true);
    const count = this.#natural();
    if (tag === NATURAL) return count;
    if (count > this.remaining || depth > MAX_DEPTH) throw damagedState();
    if (tag > STRING) return this.#object(count, depth + 1, tag);
    let text = "";
    for (let at = 0; at < count; at++) text += String.fromCharCode(this.#natural());
    if (tag === STRING) return text;
    if (/^-?\d+$/.test(text)) return BigInt(text);
    throw damagedState();
  }

  #object(count: number, depth: number, tag: number): unknown {
    if (tag > DATE) {
      const Typed = TYPED_ARRAYS[tag - FIRST_TYPED_ARRAY];
      if (!Typed || count % Typed.BYTES_PER_ELEMENT !== 0) throw damagedState();
      return new Typed(this.#raw(count).slice().buffer);
    }
    const items = Array.from({ length: count }, () => this.value(depth));
    if (tag === ARRAY) return items;
    if (tag === SET) return new Set(items);
    if (tag === DATE) return new Date(typeof items[0] === "number" ? items[0] : Number.NaN);
    const entries = Array.from({ length: items.length >> 1 }, (_, at) => [items[2 * at], items[2 * at + 1]] as const);
    if (tag === MAP) return new Map(entries);
    if (entries.some(([key]) => typeof key !== "string")) throw damagedState();
    return Object.fromEntries(entries);
  }

  /** A view of the next bytes. */
  #raw(count: number): Uint8Array {
    return new Uint8Array(this.#view.buffer, this.#view.byteOffset + this.#take(count), count);
  }

  #natural(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.#view.getUint8(this.#take(1));
      value |= (byte & 127) << shift;
      if (byte < 128) return value >>> 0;
    }
    throw damagedState();
  }

  #take(count: number): number {
    if (count > this.remaining) throw damagedState();
    this.#position += count;
    return this.#position - count;
  }
}
