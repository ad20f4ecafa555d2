/** An unsigned little-endian integer of `size` bytes, exact up to 2^53. Throws if the bytes end first. */
export function readUnsigned(bytes: Uint8Array, at: number, size: number): number {
  if (at + size > bytes.length) throw new Error("the compressed bytes end early");
  let value = 0;
  for (let index = size - 1; index >= 0; index--) value = value * 256 + bytes[at + index];
  return value;
}

/** A view of `length` bytes. Throws if the bytes end first. */
export function stretchOf(bytes: Uint8Array, at: number, length: number): Uint8Array {
  if (at + length > bytes.length) throw new Error("the compressed bytes end early");
  return bytes.subarray(at, at + length);
}
