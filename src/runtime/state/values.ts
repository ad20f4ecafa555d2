// Plain data as bytes. docs/states.md gives the format.
import { SinterError } from "../errors.js";

const NULL = 0;
const UNDEFINED = 1;
const FALSE = 2;
const TRUE = 3;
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

export const damagedState = (problem: string): SinterError =>
  new SinterError("INVALID_STATE", `These bytes are not a whole sinter state: ${problem}.`);

export class ValueWriter {
  private bytes = new Uint8Array(1024);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  /** A view of what has been written. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  raw(bytes: ArrayLike<number>): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  value(value: unknown, depth = 0): void {
    if (value === null || value === undefined) this.natural(value === null ? NULL : UNDEFINED);
    else if (typeof value === "boolean") this.natural(value ? TRUE : FALSE);
    else if (typeof value === "number") this.number(value);
    else if (typeof value === "string" || typeof value === "bigint") {
      const text = String(value);
      this.natural(typeof value === "string" ? STRING : BIGINT);
      this.natural(text.length);
      for (let at = 0; at < text.length; at++) this.natural(text.charCodeAt(at));
    } else this.object(value, depth + 1);
  }

  private object(value: object, depth: number): void {
    const prototype = depth > MAX_DEPTH ? undefined : Object.getPrototypeOf(value);
    const typed = TYPED_ARRAYS.findIndex((type) => prototype === type.prototype);
    if (typed >= 0) {
      const { buffer, byteOffset, byteLength } = value as Uint8Array;
      this.natural(FIRST_TYPED_ARRAY + typed);
      this.natural(byteLength);
      this.raw(new Uint8Array(buffer, byteOffset, byteLength));
    } else if (prototype === Array.prototype) this.items(ARRAY, value as unknown[], depth);
    else if (prototype === Set.prototype) this.items(SET, [...(value as Set<unknown>)], depth);
    else if (prototype === Map.prototype) this.items(MAP, [...(value as Map<unknown, unknown>)].flat(), depth);
    else if (prototype === Date.prototype) this.items(DATE, [Number(value)], depth);
    else if (prototype === Object.prototype || prototype === null)
      this.items(OBJECT, Object.entries(value).flat(), depth);
    else {
      const message = `An aggregate's state must be plain data, at most ${MAX_DEPTH} levels deep: primitives, arrays, typed arrays, objects, Map, Set and Date.`;
      throw new SinterError("STATE_NOT_SERIALIZABLE", message);
    }
  }

  private items(tag: number, items: readonly unknown[], depth: number): void {
    this.natural(tag);
    this.natural(items.length);
    for (const item of items) this.value(item, depth);
  }

  private number(value: number): void {
    const isNatural = Object.is(value, value >>> 0);
    this.natural(isNatural ? NATURAL : DOUBLE);
    if (isNatural) this.natural(value);
    else {
      this.reserve(8);
      this.view.setFloat64(this.length, Number.isNaN(value) ? Number.NaN : value, true);
      this.length += 8;
    }
  }

  /** Seven bits a byte, the low ones first. */
  private natural(value: number): void {
    this.reserve(5);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.bytes[this.length++] = rest | 128;
    this.bytes[this.length++] = rest;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + count));
    grown.set(this.bytes);
    this.bytes = grown;
    this.view = new DataView(grown.buffer);
  }
}

export class ValueReader {
  private readonly view: DataView;
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  value(depth = 0): unknown {
    const tag = this.natural();
    if (tag <= TRUE) return tag === NULL ? null : tag === UNDEFINED ? undefined : tag === TRUE;
    if (tag === DOUBLE) return this.view.getFloat64(this.take(8), true);
    const count = this.natural();
    if (tag === NATURAL) return count;
    if (count > this.remaining || depth > MAX_DEPTH) throw damagedState("a value is too long or too deep");
    if (tag === STRING || tag === BIGINT) {
      let text = "";
      for (let at = 0; at < count; at++) text += String.fromCharCode(this.natural());
      if (tag === STRING || /^-?\d+$/.test(text)) return tag === STRING ? text : BigInt(text);
    } else if (tag <= DATE)
      return this.collection(
        tag,
        Array.from({ length: count }, () => this.value(depth + 1)),
      );
    const Typed = TYPED_ARRAYS[tag - FIRST_TYPED_ARRAY];
    if (!Typed || count % Typed.BYTES_PER_ELEMENT !== 0) throw damagedState("a value is of no known kind");
    return new Typed(new Uint8Array(this.bytes.subarray(this.take(count), this.position)).buffer);
  }

  private collection(tag: number, items: unknown[]): unknown {
    if (tag === ARRAY || tag === SET) return tag === SET ? new Set(items) : items;
    if (tag === DATE) return new Date(typeof items[0] === "number" ? items[0] : Number.NaN);
    const entries = Array.from({ length: items.length >> 1 }, (_, at) => [items[2 * at], items[2 * at + 1]] as const);
    if (tag === MAP) return new Map(entries);
    if (entries.some(([key]) => typeof key !== "string")) throw damagedState("an object's key is not a string");
    return Object.fromEntries(entries);
  }

  private natural(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.bytes[this.take(1)];
      value |= (byte & 127) << shift;
      if (byte < 128) return value >>> 0;
    }
    throw damagedState("a number is too long");
  }

  private take(count: number): number {
    if (count > this.remaining) throw damagedState("they end too early");
    this.position += count;
    return this.position - count;
  }
}
