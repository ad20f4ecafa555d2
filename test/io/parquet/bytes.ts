// The low levels of a Parquet writer for tests: Thrift, runs, deltas and codecs. It shares no code with the reader.
import { gzipSync } from "node:zlib";
import { seeded } from "../../support/random.js";

export function dice(seed) {
  const random = seeded(seed);
  const below = (count) => Math.floor(random() * count);
  return {
    below,
    chance: (odds) => random() < odds,
    pick: (items) => items[below(items.length)],
    /** A signed integer. */
    bits: (width) =>
      BigInt.asIntN(
        width,
        [0, 0, 0, 0].reduce((sum) => (sum << 32n) | BigInt(below(2 ** 32)), 0n),
      ),
  };
}

export const join = (parts) => Buffer.concat(parts.map((part) => (Array.isArray(part) ? Buffer.from(part) : part)));

export const little = (value, width) =>
  Array.from({ length: width }, (_, at) => Number((BigInt(value) >> BigInt(8 * at)) & 255n));

export function natural(value) {
  const bytes = [];
  let rest = BigInt(value);
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const signed = (value) => natural(value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value));

/** A number is an i32, a bigint an i64, `{ byte }` an i8, and another object a struct with its fields by id. */
function thriftType(item) {
  if (typeof item === "boolean") return item ? 1 : 2;
  if (typeof item !== "object") return { number: 5, bigint: 6, string: 8 }[typeof item];
  return item instanceof Uint8Array ? 8 : Array.isArray(item) ? 9 : "byte" in item ? 3 : 12;
}

/** `alter` may replace each integer. */
export function thrift(item, alter = (value) => value) {
  const type = thriftType(item);
  if (type <= 3) return [type === 3 ? item.byte : type];
  if (type <= 6) return signed(alter(item));
  if (type === 8) return [...natural(Buffer.byteLength(item)), ...Buffer.from(item)];
  if (type === 9) {
    const of = item.length > 0 ? thriftType(item[0]) : 12;
    const header = item.length < 15 ? [(item.length << 4) | of] : [0xf0 | of, ...natural(item.length)];
    return [...header, ...item.flatMap((member) => thrift(member, alter))];
  }
  const fields = Object.entries(item).filter(([, field]) => field !== undefined);
  const bytes = fields.flatMap(([id, field], at) => [
    ((Number(id) - Number(fields[at - 1]?.[0] ?? 0)) << 4) | thriftType(field),
    ...(typeof field === "boolean" ? [] : thrift(field, alter)),
  ]);
  return [...bytes, 0];
}

export function packed(values, width) {
  const bytes = [];
  let [word, held] = [0n, 0];
  for (const value of values) {
    word |= BigInt(value) << BigInt(held);
    for (held += width; held >= 8; held -= 8, word >>= 8n) bytes.push(Number(word & 255n));
  }
  return held > 0 ? [...bytes, Number(word)] : bytes;
}

/** Repeated and bit-packed runs, mixed at random. The last group is padded with ones. */
export function hybrid(values, width, { chance, pick }) {
  const parts = [];
  for (let at = 0, run = 0; at < values.length; at += run) {
    for (run = 1; values[at + run] === values[at]; ) run++;
    if (chance(run >= 8 ? 0.8 : 0.2)) parts.push(natural(2 * run), little(values[at], Math.ceil(width / 8)));
    else {
      run = 8 * Math.min(pick([1, 2, 9, 70]), Math.ceil((values.length - at) / 8));
      const group = Array.from({ length: run }, (_, next) => values[at + next] ?? 2 ** width - 1);
      parts.push(natural(run / 4 + 1), packed(group, width));
    }
  }
  return join(parts);
}

export function deltas(numbers, bits, { pick }) {
  const values = numbers.map((value) => BigInt.asIntN(bits, BigInt(value)));
  const [block, miniblocks] = pick([
    [128, 4],
    [128, 1],
    [256, 8],
  ]);
  const size = block / miniblocks;
  const parts = [natural(block), natural(miniblocks), natural(values.length), signed(values[0] ?? 0)];
  for (let start = 1; start < values.length; start += block) {
    const steps = values
      .slice(start, start + block)
      .map((value, at) => BigInt.asIntN(bits, value - values[start + at - 1]));
    const least = steps.toSorted((a, b) => Number(a - b))[0];
    const groups = Array.from({ length: Math.ceil(steps.length / size) }, (_, group) =>
      Array.from({ length: size }, (_, at) => (steps[group * size + at] ?? least) - least),
    );
    const widths = groups.map(
      (group) =>
        group
          .reduce((a, b) => a | b)
          .toString(2)
          .replace(/^0/, "").length,
    );
    // The widths of unused miniblocks may be anything.
    parts.push(signed(least), widths, new Array(miniblocks - widths.length).fill(pick([0, 255])));
    parts.push(...groups.map((group, at) => packed(group, widths[at])));
  }
  return join(parts);
}

/** Literals, each followed by a match unless it is the last. Matches may overlap what they write. */
function* sequences(bytes, { chance }, tail) {
  const seen = new Map();
  const end = bytes.length - tail;
  let from = 0;
  for (let at = 0; at + 12 <= end; ) {
    const key = bytes.readInt32LE(at);
    const earlier = seen.get(key);
    if (earlier === undefined || chance(0.7)) seen.set(key, at);
    if (earlier === undefined || at - earlier > 65_535 || chance(0.1)) at++;
    else {
      let length = 4;
      while (at + length < end && bytes[at + length] === bytes[earlier + length]) length++;
      yield { literal: bytes.subarray(from, at), distance: at - earlier, length };
      from = at += length;
    }
  }
  yield { literal: bytes.subarray(from), distance: 0, length: 0 };
}

function snappy(bytes, roll) {
  const parts = [natural(bytes.length)];
  for (const { literal, distance, length } of sequences(bytes, roll, 0)) {
    const last = literal.length - 1;
    const width = roll.pick([1, 2, 3, 4].filter((count) => last < 256 ** count));
    if (last >= 0)
      parts.push(last < 60 && roll.chance(0.8) ? [last << 2] : [(59 + width) << 2, ...little(last, width)], literal);
    for (let left = length, count = 0; left > 0; left -= count) {
      count = Math.min(left, roll.pick([64, 64, 1 + roll.below(64)]));
      if (count >= 4 && count <= 11 && distance < 2048 && roll.chance(0.7))
        parts.push([1 | ((count - 4) << 2) | ((distance >> 8) << 5), distance & 255]);
      else if (roll.chance(0.8)) parts.push([2 | ((count - 1) << 2), ...little(distance, 2)]);
      else parts.push([3 | ((count - 1) << 2), ...little(distance, 4)]);
    }
  }
  return join(parts);
}

function lz4(bytes, roll) {
  const rest = (count) =>
    count < 15 ? [] : [...new Array(Math.floor((count - 15) / 255)).fill(255), (count - 15) % 255];
  return join(
    [...sequences(bytes, roll, 5)].flatMap(({ literal, distance, length }) => [
      [(Math.min(literal.length, 15) << 4) | (length && Math.min(length - 4, 15)), ...rest(literal.length)],
      literal,
      length ? [...little(distance, 2), ...rest(length - 4)] : [],
    ]),
  );
}

function hadoopLz4(bytes, roll) {
  const cut = roll.chance(0.5) ? 0 : roll.below(bytes.length);
  const blocks = [bytes.subarray(0, cut), bytes.subarray(cut)].filter(({ length }) => length > 0);
  return join(
    blocks.flatMap((block) => {
      const stored = lz4(block, roll);
      return [little(block.length, 4).reverse(), little(stored.length, 4).reverse(), stored];
    }),
  );
}

export const CODECS = {
  UNCOMPRESSED: { id: 0, compress: (bytes) => bytes },
  SNAPPY: { id: 1, compress: snappy },
  GZIP: { id: 2, compress: (bytes) => gzipSync(bytes) },
  LZ4: { id: 5, compress: hadoopLz4 },
  LZ4_RAW: { id: 7, compress: lz4 },
};
