/** Fills exactly `output`, or throws. Both may be views of a WebAssembly memory; neither is kept. */
export type Decompress = (input: Uint8Array, output: Uint8Array) => void;

/** Throws unless a decoder that wrote `length` bytes has filled `output`. */
export function requireFilled(output: Uint8Array, length: number): void {
  if (length !== output.length) throw new Error(`${length} bytes were decompressed in place of ${output.length}`);
}

/** Copies what a library returned into `output`, which it must fill. */
export function fill(output: Uint8Array, bytes: Uint8Array): void {
  requireFilled(output, bytes.length);
  output.set(bytes);
}
