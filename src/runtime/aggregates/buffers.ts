import { grown } from "../columns/typed-arrays.js";
import type { DataType, Exact, Value } from "../types.js";

/** Tells whether an imperative state that was read from bytes has the right shape. */
export interface StateCheck {
  readonly run: (state: unknown, ...constants: never[]) => boolean;
  readonly constants: readonly Value[];
}

export interface ExactAccess {
  readonly read: (values: BufferValues, index: number) => Exact;
  readonly write: (values: BufferValues, index: number, value: Exact) => void;
}

/** Where one slot lives in a group's row. */
export interface SlotPlace {
  readonly type: DataType;
  /** Whether it is in `objects`. Otherwise it is in `numbers`, where booleans are 0 and 1. */
  readonly isObject?: boolean;
  readonly exact?: ExactAccess | undefined;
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
  /** Estimates the memory of `objects`, if there are any. */
  readonly measure?: ((objects: readonly Value[]) => number) | undefined;
}

/** The buffers of all groups, row after row. Survives `structuredClone`. */
export interface BufferValues {
  numbers: Float64Array;
  readonly objects: Value[];
  /** Sparse. */
  readonly wide: (Exact | undefined)[];
}

export function readSlot(values: BufferValues, layout: BufferLayout, slot: SlotPlace, group: number): Value {
  if (slot.isObject) return values.objects[group * layout.objectWidth + slot.offset];
  const base = group * layout.width;
  if (slot.flag >= 0 && values.numbers[base + slot.flag] === 0) return null;
  if (slot.exact) return slot.exact.read(values, base + slot.offset);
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
  if (slot.isObject) {
    values.objects[group * layout.objectWidth + slot.offset] = value;
    return;
  }
  const base = group * layout.width;
  if (slot.flag >= 0) values.numbers[base + slot.flag] = value === null ? 0 : 1;
  if (slot.exact) slot.exact.write(values, base + slot.offset, (value ?? 0) as Exact);
  else values.numbers[base + slot.offset] = Number(value);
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
      ({ isObject, flag, initial }) => !isObject && Object.is(initial, flag < 0 ? 0 : null),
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
