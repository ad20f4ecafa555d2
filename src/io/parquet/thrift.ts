// Thrift's compact protocol, in which Parquet keeps its metadata. Callers pick fields by their ids in parquet.thrift.
// No library is used: they convert statistics by the column's type, which loses the bytes that a safe comparison needs,
// and they make a bigint of every offset.

/** A struct's fields by their ids. An integer beyond 2^53 is rounded. Binary fields are views. */
export type Struct = readonly Item[];
type Item = undefined | boolean | number | Uint8Array | readonly Item[];

const MAX_DEPTH = 64;

/** Thrown where more bytes might have helped. */
export class EndOfBytes extends Error {}

export class ByteCursor {
  /** Keeps the shape of the class alive, for the reason in runtime/groups/shapes.ts. */
  static readonly keptAlive = new ByteCursor(new Uint8Array(0));

  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  byte(): number {
    if (this.at >= this.bytes.length) throw new EndOfBytes("its bytes end early");
    return this.bytes[this.at++];
  }

  skip(length: number): void {
    if (!(length <= this.bytes.length - this.at)) throw new EndOfBytes("its bytes end early");
    this.at += length;
  }

  /** A view of the next bytes. */
  take(length: number): Uint8Array {
    this.skip(length);
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** Seven bits a byte, the low ones first. */
  natural(): number {
    let value = 0;
    for (let factor = 1; factor < 2 ** 70; factor *= 128) {
      const byte = this.byte();
      value += (byte & 127) * factor;
      if (byte < 128) return value;
    }
    throw new Error("a number is too long");
  }

  /** The lowest bit is the sign. */
  signed(): number {
    const value = this.natural();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }
}

/** Types: 1 and 2 are booleans, 3 a byte, 4 to 6 integers, 7 a double, 8 binary, 9 a list, 10 a set, 12 a struct. */
function readItem(cursor: ByteCursor, type: number, depth: number, unread?: readonly number[]): Item {
  if (depth > MAX_DEPTH) throw new Error("its metadata is nested too deeply");
  if (type >= 4 && type <= 6) return cursor.signed();
  if (type === 12) return unread?.length === 0 ? structBytes(cursor, depth) : readStruct(cursor, depth + 1, unread);
  if (type === 8) return cursor.take(cursor.natural());
  // In a list a boolean takes a byte.
  if (type === 1 || type === 2) return cursor.byte() === 1;
  if (type === 3) return (cursor.byte() << 24) >> 24;
  if (type === 7) return cursor.take(8);
  if (type !== 9 && type !== 10) throw new Error("its metadata has a field of an unknown type");
  const header = cursor.byte();
  const items: Item[] = [];
  for (let left = header >> 4 === 15 ? cursor.natural() : header >> 4; left > 0; left--)
    items.push(readItem(cursor, header & 15, depth + 1, unread));
  return items;
}

/** Moves past an item, and makes nothing of it. */
function skipItem(cursor: ByteCursor, type: number, depth: number): void {
  if (type >= 4 && type <= 6) while (cursor.byte() >= 128);
  else if (type === 8) cursor.skip(cursor.natural());
  else if (depth > MAX_DEPTH || (type !== 9 && type !== 12)) readItem(cursor, type, depth);
  else if (type === 9) {
    const header = cursor.byte();
    for (let left = header >> 4 === 15 ? cursor.natural() : header >> 4; left > 0; left--)
      skipItem(cursor, header & 15, depth + 1);
  } else {
    for (let header = cursor.byte(); header !== 0; header = cursor.byte()) {
      if (header >> 4 === 0) cursor.signed();
      if ((header & 15) !== 1 && (header & 15) !== 2) skipItem(cursor, header & 15, depth + 1);
    }
  }
}

function structBytes(cursor: ByteCursor, depth: number): Uint8Array {
  const start = cursor.at;
  skipItem(cursor, 12, depth);
  return cursor.bytes.subarray(start, cursor.at);
}

/** `unread` is a path of ids. The structs at its end are given as their bytes, to be read if they are ever needed. */
export function readStruct(cursor: ByteCursor, depth = 0, unread?: readonly number[]): Struct {
  const fields: Item[] = [];
  for (let id = 0, header = cursor.byte(); header !== 0; header = cursor.byte()) {
    id = header >> 4 === 0 ? cursor.signed() : id + (header >> 4);
    const type = header & 15;
    const item =
      type === 1 || type === 2
        ? type === 1
        : readItem(cursor, type, depth, id === unread?.[0] ? unread.slice(1) : undefined);
    if (id >= 0 && id < 64) fields[id] = item;
  }
  return fields;
}

// A field of another type than its own reads as absent.
export const numberIn = (item: Item): number | undefined => (typeof item === "number" ? item : undefined);
export const bytesIn = (item: Item): Uint8Array | undefined => (item instanceof Uint8Array ? item : undefined);
export const structIn = (item: Item): Struct | undefined => (Array.isArray(item) ? item : undefined);
export const listIn = (item: Item): Struct => structIn(item) ?? [];

/** A size, a count or an offset that must be there. */
export function countIn(item: Item): number {
  if (Number.isSafeInteger(item) && (item as number) >= 0) return item as number;
  throw new Error("a size in its metadata is missing or negative");
}
