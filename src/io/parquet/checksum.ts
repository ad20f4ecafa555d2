import { viewOf } from "../bytes/source.js";
import { hostZlib } from "../codecs/host-zlib.js";

let table: Int32Array | undefined;

/** Four tables of 256, for a byte that is followed by none, one, two or three more. */
function buildTable(): Int32Array {
  const entries = new Int32Array(1024);
  for (let index = 0; index < 1024; index++) {
    let crc = index < 256 ? index : entries[index - 256];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    entries[index] = crc;
  }
  return entries;
}

/** CRC-32 as a signed integer, four bytes a step. Browsers have none built in. */
export function crc32(bytes: Uint8Array): number {
  const host = hostZlib()?.crc32;
  if (host) return host(bytes) | 0;
  table ??= buildTable();
  const entries = table;
  const view = viewOf(bytes);
  let crc = -1;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      entries[768 + (crc & 255)] ^
      entries[512 + ((crc >>> 8) & 255)] ^
      entries[256 + ((crc >>> 16) & 255)] ^
      entries[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = entries[(crc ^ bytes[at]) & 255] ^ (crc >>> 8);
  return ~crc;
}
