// Partial aggregates as bytes. docs/states.md gives the format. Slots are stored by name, so the bytes do not depend on
// how the optimizer shares or lays them out.

import type { AggregationSpec, PartialAggregation } from "../aggregates/aggregation.js";
import { type BufferLayout, Buffers, readSlot, type SlotPlace, writeSlot } from "../aggregates/buffers.js";
import { buildColumn } from "../columns/builder.js";
import { valueAt } from "../columns/column.js";
import { SinterError } from "../errors.js";
import type { PartialGroups } from "../groups/groups.js";
import { type DataType, isReference, type Value } from "../types.js";
import { crc32 } from "../values/crc32.js";
import { isOfType } from "../values/validate.js";
import type { StateIdentity } from "./state.js";
import { damagedState, ValueReader, ValueWriter } from "./values.js";

const MAGIC = [0x53, 0x4e, 0x54, 0x52]; // "SNTR"
const VERSION = 1;
/** The CRC-32 of any bytes that are followed by their own. */
const CRC_RESIDUE = 0x2144df1c;

/** The names of a table, its number of rows, its key columns, and its slots with their names. */
type StoredTable = [names: string[], rows: number, keys: unknown[][], slots: [names: string[], values: unknown[]][]];

const MAIN_NAMES = ["groups"];

const stagesOf = ({ main, distincts }: AggregationSpec) => [{ ...main, names: MAIN_NAMES }, ...distincts];

/** A list in pages is saved as its values. */
const savedSlots = ({ slots }: BufferLayout): SlotPlace[] =>
  slots.map((slot) => ({ ...slot, exact: (slot.paged as SlotPlace["exact"]) ?? slot.exact }));

export function encodeState(identity: StateIdentity, spec: AggregationSpec, partial: PartialAggregation): Uint8Array {
  const tables = stagesOf(spec).map(({ names, stage: { layout } }, at) => {
    const { keys, buffers } = partial[at];
    const cells = (cell: (row: number) => Value): Value[] => Array.from({ length: keys.length }, (_, row) => cell(row));
    const slots = savedSlots(layout).map((slot) => [slot.names, cells((row) => readSlot(buffers, layout, slot, row))]);
    return [names, keys.length, keys.columns.map((column) => cells((row) => valueAt(column, row))), slots];
  });
  const writer = new ValueWriter();
  writer.raw([...MAGIC, VERSION]);
  for (const part of [identity.fingerprint, identity.origin, tables]) writer.value(part);
  const checksum = crc32(writer.written());
  writer.raw([0, 8, 16, 24].map((shift) => checksum >>> shift));
  return writer.written().slice();
}

/** Checks the magic bytes, the checksum and the version, and reads the identity of the plan that wrote the state. */
export function readHeader(bytes: Uint8Array): StateIdentity & { readonly reader: ValueReader } {
  const end = bytes.length - 4;
  if (end <= MAGIC.length || MAGIC.some((byte, at) => bytes[at] !== byte)) throw damagedState();
  if (crc32(bytes) !== CRC_RESIDUE) throw damagedState("they are cut short or damaged");
  if (bytes[MAGIC.length] !== VERSION) {
    throw new SinterError(
      "UNSUPPORTED_STATE_VERSION",
      `The state has format version ${bytes[MAGIC.length]}. Upgrade sinter to read it.`,
    );
  }
  const reader = new ValueReader(bytes.subarray(MAGIC.length + 1, end));
  const [fingerprint, origin] = [reader.value(), reader.value()];
  if (typeof fingerprint !== "string" || typeof origin !== "string") throw damagedState();
  return { fingerprint, origin, reader };
}

/** The entry of a stored list that has one of these names. */
function named<Entry extends readonly [string[], ...unknown[]]>(
  entries: readonly Entry[],
  names: readonly string[],
): Entry {
  const hasName = (entry: Entry): boolean =>
    Array.isArray(entry) && Array.isArray(entry[0]) && names.some((name) => entry[0].includes(name));
  const found = Array.isArray(entries) ? entries.find(hasName) : undefined;
  if (!found) throw damagedState();
  return found;
}

export function decodeState(identity: StateIdentity, spec: AggregationSpec, bytes: Uint8Array): PartialAggregation {
  const { fingerprint, reader } = readHeader(bytes);
  if (fingerprint !== identity.fingerprint) {
    const message = "The state is of another query, or of other options or column types.";
    throw new SinterError("STATE_PLAN_MISMATCH", message);
  }
  const tables = reader.value() as StoredTable[];
  if (reader.remaining > 0) throw damagedState();
  return stagesOf(spec).map(({ names, keyTypes, stage: { layout } }): PartialGroups => {
    const [, length, keys, slots] = named(tables, names);
    const checked = (values: unknown, type: DataType, nullable: boolean): Value[] => {
      const fits = Array.isArray(values) && values.length === length && values.every((value) => isOfType(value, type));
      if (!fits || (!nullable && values.includes(null))) throw damagedState();
      return values;
    };
    if (keyTypes.length === 0 && length !== 1) throw damagedState();
    const columns = keyTypes.map((type, at) => {
      const values = checked(keys?.[at], type, true);
      return buildColumn(type, length, (row) => values[row]);
    });
    const buffers = new Buffers(layout, length);
    for (const slot of savedSlots(layout)) {
      const values = checked(named(slots, slot.names)[1], slot.type, slot.flag >= 0 || isReference(slot.type));
      const { check } = slot;
      if (check && values.some((state) => state !== null && !check.run(state, ...(check.constants as never[])))) {
        throw damagedState();
      }
      for (let row = 0; row < length; row++) writeSlot(buffers, layout, slot, row, values[row]);
    }
    return { keys: { length, columns }, buffers };
  });
}
