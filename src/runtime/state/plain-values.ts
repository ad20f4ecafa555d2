// Primitives and arrays as bytes. docs/states.md gives the format.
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

export const MAX_DEPTH = 200;

export const damagedState = (problem = "they are malformed"): SinterError =>
  new SinterError("INVALID_STATE", `These bytes are not a sinter state: ${problem}.`);

const DOUBLE_BITS = /* @__PURE__ */ new Float64Array(1);
const DOUBLE_BYTES = /* @__PURE__ */ (() => new Uint8Array(DOUBLE_BITS.buffer))();

export class PlainWriter {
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
      this.natural(isNatural ? NATURAL : DOUBLE);
      DOUBLE_BITS[0] = Number.isNaN(value) ? Number.NaN : value;
      if (isNatural) this.natural(value);
      else this.raw(DOUBLE_BYTES);
    } else if (typeof value === "string" || typeof value === "bigint") {
      const text = String(value);
      this.natural(typeof value === "string" ? STRING : BIGINT);
      this.natural(text.length);
      for (let at = 0; at < text.length; at++) this.natural(text.charCodeAt(at));
    } else if (CONSTANTS.includes(value as null)) this.natural(CONSTANTS.indexOf(value as null));
    else this.object(value as object, depth + 1);
  }

  protected object(items: object, depth: number, tag = ARRAY): void {
    this.natural(tag);
    this.natural((items as unknown[]).length);
    for (const item of items as unknown[]) this.value(item, depth);
  }

  /** Seven bits a byte, the low ones first. */
  protected natural(value: number): void {
    this.#bytes = grown(this.#bytes, this.#length + 5);
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.#bytes[this.#length++] = rest | 128;
    this.#bytes[this.#length++] = rest;
  }
}

export class PlainReader {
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
    if (tag > STRING) return this.object(count, depth + 1, tag);
    let text = "";
    for (let at = 0; at < count; at++) text += String.fromCharCode(this.#natural());
    if (tag === STRING) return text;
    if (/^-?\d+$/.test(text)) return BigInt(text);
    throw damagedState();
  }

  protected object(count: number, depth: number, tag = ARRAY): unknown {
    if (tag !== ARRAY) throw damagedState();
    return Array.from({ length: count }, () => this.value(depth));
  }

  /** A view of the next bytes. */
  protected raw(count: number): Uint8Array {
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
