// Parquet's mix of repeated and bit-packed runs, and its deltas. Each function gives up on anything that is not sound.

/** Where the last `readNatural` ended, or beyond any end if the number was too long. */
let cursor: usize = 0;

/** Seven bits a byte, the low ones first. */
function readNatural(start: usize): u64 {
  let value: u64 = 0;
  cursor = start;
  for (let shift: u64 = 0; shift < 70; shift += 7) {
    const byte = load<u8>(cursor++);
    value |= u64(byte & 127) << shift;
    if (byte < 128) return value;
  }
  cursor = usize.MAX_VALUE;
  return 0;
}

@inline
function readSigned(start: usize): u64 {
  const value = readNatural(start);
  return (value >> 1) ^ (0 - (value & 1));
}

/** Definition levels of one bit as a bitmap. Returns how many are set, or -1. */
export function decodeLevels(start: usize, length: u32, rows: u32, bits: usize): i32 {
  const end = start + length;
  let count: u32 = 0;
  memory.fill(bits, 0, (rows >> 3) + 16);
  for (let row: u32 = 0, at = start; row < rows; ) {
    const header = readNatural(at);
    at = cursor;
    const isPacked = (header & 1) !== 0;
    const size = isPacked ? header >> 1 : 1;
    if (at > end || header >> 32 !== 0 || size > u64(end - at)) return -1;
    if (!isPacked && load<u8>(at) > 1) return -1;
    const stop = row + u32(min<u64>(isPacked ? size << 3 : header >> 1, rows - row));
    for (let from = at; row < stop && (isPacked || load<u8>(at) === 1); from += 7) {
      const taken = min<u32>(stop - row, 56);
      const word = (isPacked ? load<u64>(from) : u64.MAX_VALUE) & ((u64(1) << taken) - 1);
      store<u64>(bits + (row >> 3), u64(load<u8>(bits + (row >> 3))) | (word << (row & 7)));
      count += u32(popcnt(word));
      row += taken;
    }
    row = stop;
    at += usize(size);
  }
  return count;
}

/** For each of eight codes: the four bytes that hold it, and what moves it to their top. */
const LANE_BYTES = memory.data(32, 16);
const LANE_FACTORS = memory.data(32, 16);

/** Unpacks groups of eight codes of at most 25 bits, and returns the greatest of those of the whole groups. */
function unpackGroups(start: usize, width: u32, groups: u32, codes: usize): u32 {
  const half = (4 * width) >> 3;
  const lowBytes = v128.load(LANE_BYTES);
  const highBytes = v128.load(LANE_BYTES, 16);
  const lowFactors = v128.load(LANE_FACTORS);
  const highFactors = v128.load(LANE_FACTORS, 16);
  let most = i32x4.splat(0);
  for (let at = start, out = codes; out < codes + 32 * groups; at += width, out += 32) {
    const low = i32x4.shr_u(i32x4.mul(v128.swizzle(v128.load(at), lowBytes), lowFactors), 32 - width);
    const high = i32x4.shr_u(i32x4.mul(v128.swizzle(v128.load(at + half), highBytes), highFactors), 32 - width);
    v128.store(out, low);
    v128.store(out, high, 16);
    most = i32x4.max_u(most, i32x4.max_u(low, high));
  }
  const pairs = i32x4.max_u(most, i32x4.shuffle(most, most, 2, 3, 0, 1));
  return max<u32>(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
}

/** The codes of a dictionary page, which starts with their width. False unless each is below `size`. */
export function decodeCodes(start: usize, length: u32, count: u32, size: u32, codes: usize): bool {
  const end = start + length;
  const width = u32(load<u8>(start));
  if (length === 0 || width === 0 || width > 24) return false;
  for (let lane: u32 = 0; lane < 8; lane++) {
    const bit = lane * width - (lane < 4 ? 0 : (4 * width) & ~7);
    store<u32>(LANE_BYTES + 4 * lane, (bit >> 3) * 0x01010101 + 0x03020100);
    store<u32>(LANE_FACTORS + 4 * lane, 1 << (32 - width - (bit & 7)));
  }
  let most: u32 = 0;
  for (let done: u32 = 0, at = start + 1; done < count; ) {
    let header = u64(load<u8>(at++));
    if (header > 127) {
      header = readNatural(at - 1);
      at = cursor;
    }
    if (at > end || header >> 32 !== 0) return false;
    const out = codes + 4 * done;
    const run = u32(min<u64>(header & 1 ? (header >> 1) << 3 : header >> 1, count - done));
    if (header & 1) {
      if ((u64(run) * width + 7) >> 3 > u64(end - at)) return false;
      most = max(most, unpackGroups(at, width, run >> 3, out));
      at += (run >> 3) * width;
      // The page's last group is padded with anything.
      if (run & 7) unpackGroups(at, width, 1, out + 4 * (run & ~7));
      for (let last = run & ~7; last < run; last++) most = max(most, load<u32>(out + 4 * last));
    } else {
      const bytes = (width + 7) >> 3;
      const code = load<u32>(at) & ((1 << (8 * bytes)) - 1);
      at += bytes;
      if (at > end) return false;
      const repeated = i32x4.splat(code);
      for (let to = out; to < out + 4 * run; to += 32) {
        v128.store(to, repeated);
        v128.store(to, repeated, 16);
      }
      most = max(most, code);
    }
    done += run;
  }
  return most < size;
}

/** DELTA_BINARY_PACKED integers as 64 bits each. Returns the offset at which they end, or -1. */
export function decodeDeltas(start: usize, length: u32, count: u32, values: usize): i32 {
  const end = start + length;
  const blockSize = readNatural(start);
  const miniblocks = cursor > end ? 0 : readNatural(cursor);
  const total = cursor > end ? 0 : readNatural(cursor);
  if (cursor > end || total !== u64(count) || count === 0 || miniblocks - 1 >= 1024 || blockSize > 1 << 24) return -1;
  const size = u32(blockSize / miniblocks);
  if (size === 0 || size % 8 !== 0 || u64(size) * miniblocks !== blockSize) return -1;
  let value = readSigned(cursor);
  let at = cursor;
  store<u64>(values, value);
  for (let done: u32 = 1; done < count; ) {
    if (at > end) return -1;
    const least = readSigned(at);
    const widths = cursor;
    if (widths > end || u32(miniblocks) > u32(end - widths)) return -1;
    at = widths + u32(miniblocks);
    for (let miniblock: u32 = 0; miniblock < u32(miniblocks) && done < count; miniblock++) {
      const width = u32(load<u8>(widths + miniblock));
      const taken = min(size, count - done);
      if (width > 64 || at > end || (taken * width + 7) >> 3 > u32(end - at)) return -1;
      const mask = width === 64 ? u64.MAX_VALUE : (u64(1) << width) - 1;
      for (let bit: u32 = 0, stop = done + taken; done < stop; done++, bit += width) {
        const from = at + (bit >> 3);
        const word = (load<u64>(from) >> (bit & 7)) | ((u64(load<u8>(from, 8)) << 1) << (63 - (bit & 7)));
        value += least + (word & mask);
        store<u64>(values + 8 * done, value);
      }
      at += (size >> 3) * width;
    }
  }
  return at > end ? -1 : i32(at - start);
}
