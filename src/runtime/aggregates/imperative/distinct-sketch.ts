// HyperLogLog, with Ertl's estimator, which needs no table of corrections. Few values are counted by their hashes.
import { doubleHighWord, doubleLowWord, mapKey } from "../../keys/forms.js";
import type { Value } from "../../types.js";

interface Sketch {
  /** There are 2^bits registers. */
  readonly bits: number;
  /** Exactly one of the two is null. */
  hashes: Set<number> | null;
  registers: Uint8Array | null;
}

const LOW_BITS = 26;
const LOW_SIZE = 2 ** LOW_BITS;

function mix(word: number): number {
  let hash = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** 53 bits: 27 that rank the value and 26 that choose its register. Saved states depend on this function. */
export function hashOf(value: Value): number {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  if (typeof value === "number") {
    a ^= doubleLowWord(value);
    b ^= doubleHighWord(value);
  } else {
    const text = String(mapKey(value));
    for (let at = 0; at < text.length; at++) {
      a = mix(a ^ text.charCodeAt(at));
      b = (Math.imul(b, 0x9e3779b1) + a) | 0;
    }
  }
  b ^= mix(a);
  a ^= mix(b);
  b ^= mix(a + 0x9e3779b9);
  return (a >>> 5) * LOW_SIZE + (b >>> 6);
}

/** From 1 to 28: one more than the leading zeros of the hash. */
export const rankOfHash = (hash: number): number => Math.clz32(hash / LOW_SIZE) - 4;

function addHash(sketch: Sketch, hash: number): void {
  const { hashes, registers, bits } = sketch;
  if (registers) {
    const register = hash & ((1 << bits) - 1);
    registers[register] = Math.max(registers[register], rankOfHash(hash));
  } else if (hashes) {
    hashes.add(hash);
    if (hashes.size > 2 ** (bits - 3)) useRegisters(sketch);
  }
}

function useRegisters(sketch: Sketch): Uint8Array {
  const { hashes } = sketch;
  sketch.registers ??= new Uint8Array(2 ** sketch.bits);
  sketch.hashes = null;
  for (const hash of hashes ?? []) addHash(sketch, hash);
  return sketch.registers;
}

const emptySketch = (bits: number): Sketch => ({ bits, hashes: new Set(), registers: null });

export function addDistinct(state: Sketch | null, value: Value, bits: number): Sketch {
  const sketch = state ?? emptySketch(bits);
  addHash(sketch, hashOf(value));
  return sketch;
}

export function mergeDistinct(state: Sketch | null, other: Sketch): Sketch {
  const sketch = state ?? emptySketch(other.bits);
  for (const hash of other.hashes ?? []) addHash(sketch, hash);
  if (other.registers) {
    const registers = useRegisters(sketch);
    for (let at = 0; at < registers.length; at++) registers[at] = Math.max(registers[at], other.registers[at]);
  }
  return sketch;
}

export function estimateDistinct(sketch: Sketch | null): number {
  if (!sketch?.registers) return sketch?.hashes?.size ?? 0;
  let empty = 0;
  let sum = 0;
  for (const rank of sketch.registers) {
    if (rank === 0) empty++;
    else sum += 2 ** -rank;
  }
  return estimateFromRegisters(sketch.registers.length, empty, sum);
}

/** `sum` adds up 2^-rank over the registers that are not empty. */
export function estimateFromRegisters(size: number, empty: number, sum: number): number {
  // Ertl's σ(x) = x + Σ x^(2^k) · 2^(k-1) stands in for the empty registers.
  let sigma = empty / size;
  for (let power = sigma * sigma, weight = 1; power > 0 && power < 1; power *= power, weight *= 2)
    sigma += power * weight;
  return Math.round((size * size) / (2 * Math.LN2) / (size * sigma + sum));
}

export function isSketch(state: unknown, bits: number): boolean {
  const sketch = state as Partial<Sketch>;
  const { hashes, registers } = sketch;
  if (sketch.bits !== bits) return false;
  if (hashes === null)
    return registers instanceof Uint8Array && registers.length === 2 ** bits && registers.every((rank) => rank <= 28);
  return registers === null && hashes instanceof Set && [...hashes].every(Number.isSafeInteger);
}
