import type { DataType, Exact, Value } from "../types.js";

/** Tells whether an imperative state that was read from bytes has the right shape. */
export interface StateCheck {
  readonly run: (state: unknown, ...constants: never[]) => boolean;
  readonly constants: readonly Value[];
}

/** For a slot whose value is more than its number. */
export interface SlotAccess<Held extends Value = Value> {
  readonly read: (values: BufferValues, index: number) => Held;
  readonly write: (values: BufferValues, index: number, value: Held) => void;
}

/** Where one slot lives in a group's row. */
export interface SlotPlace {
  readonly type: DataType;
  /** Whether it is in `objects`. Otherwise it is in `numbers`, where booleans are 0 and 1. */
  readonly isObject?: boolean;
  readonly exact?: SlotAccess<Exact> | undefined;
  /** For a list in `pages`: its values. Formulas see only the number, which says where it ends. */
  readonly paged?: SlotAccess | undefined;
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
  /** The numbers of a row, of which the first `header` belong to the table that the row is in. */
  readonly width: number;
  readonly header?: number;
  readonly objectWidth: number;
}

/** The buffers of all groups, row after row. Survives `structuredClone`. */
export interface BufferValues {
  numbers: Float64Array;
  readonly objects: Value[];
  /** Sparse: by the index of a number, what a double cannot hold of it. */
  readonly wide: (Exact | Carry | undefined)[];
  readonly pages: Pages;
}

/** The part of a `total` slot that is not in `numbers`: `uppers` times 2^32, plus `rest`. */
export type Carry = [uppers: number, rest: Exact];

export const PAGE_VALUES = 16;

/** The lists of all groups. See pages.ts. */
export interface Pages {
  /** The pages in use, which count from 1. */
  count: number;
  values: Float64Array;
  /** Two words a page: where the one before it in its list ends, and its place in its run of pages. */
  links: Int32Array;
  /** Room for the list that was read last. */
  gathered: Float64Array;
}

const NONE = /* @__PURE__ */ new Float64Array(0);

export const emptyPages = (): Pages => ({ count: 0, values: NONE, links: new Int32Array(0), gathered: NONE });

export const pageBytes = ({ pages }: BufferValues): number => (8 * PAGE_VALUES + 8) * pages.count;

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

/** Copies the slots of a row to an unused row of other buffers. A list's pages are not copied. */
export function copyRow(layout: BufferLayout, from: BufferValues, row: number, to: BufferValues, target: number): void {
  const { width, header = 0, objectWidth } = layout;
  const [source, numbers] = [from.numbers, to.numbers];
  for (let at = header; at < width; at++) numbers[target * width + at] = source[row * width + at];
  for (let at = 0; at < objectWidth; at++) to.objects[target * objectWidth + at] = from.objects[row * objectWidth + at];
  for (let at = header; from.wide.length > 0 && at < width; at++)
    if (from.wide[row * width + at] !== to.wide[target * width + at])
      to.wide[target * width + at] = from.wide[row * width + at];
}

export class Buffers implements BufferValues {
  numbers: Float64Array = NONE;
  readonly objects: Value[] = [];
  readonly wide: BufferValues["wide"] = [];
  /** The rows in use, if they are the first ones. */
  count = 0;
  capacity = 0;
  readonly #startsAtZero: boolean;

  constructor(
    readonly layout: BufferLayout,
    count = 0,
    readonly pages: Pages = emptyPages(),
  ) {
    this.#startsAtZero = layout.slots.every(({ isObject, flag, initial, paged }) =>
      Object.is(initial, flag < 0 && !isObject && !paged ? 0 : null),
    );
    this.reserve(count, true);
    this.grow(count);
  }

  /**
   * Makes room for so many rows. Unless `isFinal` it grows fourfold or more, since memory that is never touched costs
   * nothing.
   */
  reserve(rows: number, isFinal = false): void {
    const { width, objectWidth } = this.layout;
    while (this.objects.length < rows * objectWidth) this.objects.push(null);
    if (rows <= this.capacity) return;
    this.capacity = isFinal
      ? rows
      : 4 ** Math.ceil(Math.log2(rows > 2 ** 20 && width < 16 ? Math.max(rows, 2 ** 24) : rows) / 2);
    const numbers = new Float64Array(this.capacity * width);
    numbers.set(this.numbers.subarray(0, this.count * width));
    this.numbers = numbers;
  }

  /** Gives the slots of a row that has never been used their initial values. */
  open(row: number): void {
    if (!this.#startsAtZero) this.reset(row, row + 1);
  }

  /** Adds empty buffers until there are `count`. May replace `numbers`. */
  grow(count: number): void {
    this.reserve(count);
    if (!this.#startsAtZero) this.reset(this.count, count);
    this.count = Math.max(this.count, count);
  }

  /** Empties the buffers from `start` to `end`. */
  reset(start: number, end: number): void {
    const { layout } = this;
    if (this.#startsAtZero && this.wide.length === 0 && layout.objectWidth === 0) {
      this.numbers.fill(0, start * layout.width, end * layout.width);
      return;
    }
    for (const slot of layout.slots) {
      for (let group = start; group < end; group++) writeSlot(this, layout, slot, group, slot.initial);
    }
  }
}
