const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 3];
const A = [0x4b, 0x04, 0x00, 0x43, 0xbe, 0xb7, 0xe8, 1, 0, 0, 0];
const B = [0x4b, 0x02, 0x00, 0xf9, 0xef, 0xbe, 0x71, 1, 0, 0, 0];

/** The text "ab" in two gzip members, on which a host's decoder is tried. */
export const gzipSample = (): Uint8Array => Uint8Array.from([...HEADER, ...A, ...HEADER, ...B]);
