import { grown } from "../keys/key-table.js";
import type { DataType, Exact, Value } from "../types.js";
import { addExact } from "../values/exact.js";

/** Tells whether an imperative state that was read from bytes has the right shape. */
export interface StateCheck {
  readonly run: (state: unknown, ...constants: never[]) => boolean;
  readonly constants: readonly Value[];
}

/** Where one slot lives in a group's row. */
export interface SlotPlace {
  readonly type: DataType;
  /**
   * - number: in `numbers`. Booleans are 0 and 1.
   * - exact: in `numbers`, or if that holds NaN, in `wide` at the same index.
   * - total: the sum of `numbers` and `wide` at that index, so that adding to it stays in doubles.
   * - object: in `objects`.
   */
  readonly storage: "number" | "exact" | "total" | "object";
  readonly offset: number;
  /** Where `numbers` holds 1 if the slot has a value, or -1 if it needs no such flag. */
  readonly flag: number;
  readonly initial: Value;
  readonly check?: StateCheck | undefined;
  /** What the slot is called in serialised states: one name for each aggregate that shares it. */
  readonly names: readonly string[];
}

export interface BufferLayout {
  readonly slots: readonly SlotPlace[];
  readonly width: number;
  readonly objectWidth: number;
}

/** The buffers of all groups, row after row. Survives `structuredClone`. */
export interface BufferValues {
  numbers: Float64Array;
  readonly objects: Value[];
  /** Sparse. */
  readonly wide: (Exact | undefined)[];
}

export function readExact({ numbers, wide }: BufferValues, index: number): Exact {
  return Number.isNaN(numbers[index]) ? (wide[index] as Exact) : numbers[index];
}

export function writeExact({ numbers, wide }: BufferValues, index: number, value: Exact): void {
  if (typeof value === "bigint") wide[index] = value;
  numbers[index] = typeof value === "bigint" ? Number.NaN : value;
}

export function readTotal({ numbers, wide }: BufferValues, index: number): Exact {
  return wide.length === 0 ? numbers[index] : addExact(numbers[index], wide[index] ?? 0);
}

export function writeTotal({ numbers, wide }: BufferValues, index: number, value: Exact): void {
  if (typeof value === "bigint" || wide[index] !== undefined)
    wide[index] = typeof value === "bigint" ? value : undefined;
  numbers[index] = typeof value === "bigint" ? 0 : value;
}

/** Moves a total's part in doubles, and an addend that would make it inexact, to `wide`. The caller sets the part to 0. */
export function spillTotal({ wide }: BufferValues, index: number, part: number, addend: Exact): void {
  wide[index] = addExact(wide[index] ?? 0, addExact(part, addend));
}

export function readSlot(values: BufferValues, layout: BufferLayout, slot: SlotPlace, group: number): Value {
  if (slot.storage === "object") return values.objects[group * layout.objectWidth + slot.offset];
  const base = group * layout.width;
  if (slot.flag >= 0 && values.numbers[base + slot.flag] === 0) return null;
  if (slot.storage !== "number") return (slot.storage === "exact" ? readExact : readTotal)(values, base + slot.offset);
  const value = values.numbers[base + slot.offset];
  return slot.type.kind === "boolean" ? value !== 0 : value;
}

export function writeSlot(
  values: BufferValues,
  layout: BufferLayout,
  slot: SlotPlace,
  group: number,
  value: Value,
): void {
  if (slot.storage === "object") {
    values.objects[group * layout.objectWidth + slot.offset] = value;
    return;
  }
  const base = group * layout.width;
  if (slot.flag >= 0) values.numbers[base + slot.flag] = value === null ? 0 : 1;
  if (slot.storage === "number") values.numbers[base + slot.offset] = Number(value);
  else (slot.storage === "exact" ? writeExact : writeTotal)(values, base + slot.offset, (value ?? 0) as Exact);
}

export class Buffers implements BufferValues {
  numbers: Float64Array;
  readonly objects: Value[] = [];
  readonly wide: (Exact | undefined)[] = [];
  count = 0;
  readonly #startsAtZero: boolean;

  constructor(
    readonly layout: BufferLayout,
    count = 0,
  ) {
    this.#startsAtZero = layout.slots.every(
      ({ storage, flag, initial }) => storage !== "object" && Object.is(initial, flag < 0 ? 0 : null),
    );
    this.numbers = new Float64Array((count || 256) * layout.width);
    this.grow(count);
  }

  /** Adds empty buffers until there are `count`. May replace `numbers`. */
  grow(count: number): void {
    if (count <= this.count) return;
    const { width, objectWidth } = this.layout;
    this.numbers = grown(this.numbers, count * width);
    while (this.objects.length < count * objectWidth) this.objects.push(null);
    this.reset(this.count, count);
    this.count = count;
  }

  /** Empties the buffers from `start` to `end`. */
  reset(start: number, end: number): void {
    const { layout } = this;
    if (this.#startsAtZero && this.wide.length === 0) {
      this.numbers.fill(0, start * layout.width, end * layout.width);
      return;
    }
    for (const slot of layout.slots) {
      for (let group = start; group < end; group++) writeSlot(this, layout, slot, group, slot.initial);
    }
  }
}
