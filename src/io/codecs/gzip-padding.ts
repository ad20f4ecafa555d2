/** Zeros may follow the last gzip member, as tapes and block devices leave them. Nothing else may. */
export function requirePadding(bytes: Uint8Array): void {
  if (bytes.some((byte) => byte !== 0)) throw new Error("other bytes follow the last member");
}
