// The two copies that Snappy, LZ4 and Zstandard are made of. Callers check the bounds.

/** Up to this length a loop is faster than a call of `set` or `copyWithin`. */
const SHORT = 32;

export function copyLiterals(input: Uint8Array, from: number, output: Uint8Array, to: number, length: number): void {
  if (length > SHORT) output.set(input.subarray(from, from + length), to);
  else for (let index = 0; index < length; index++) output[to + index] = input[from + index];
}

/** Copies from `distance` bytes back. A match that is longer than its distance repeats itself. */
export function copyMatch(output: Uint8Array, to: number, distance: number, length: number): void {
  const from = to - distance;
  if (length <= SHORT) {
    for (let index = 0; index < length; index++) output[to + index] = output[from + index];
    return;
  }
  for (let done = 0; done < length; ) {
    const step = Math.min(distance + done, length - done);
    output.copyWithin(to + done, from, from + step);
    done += step;
  }
}
