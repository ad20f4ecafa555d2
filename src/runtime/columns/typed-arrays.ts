/** 0, 1, 2 and so on. */
export function sequence(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

/**
 * The array, or a larger copy if it has fewer than `length` elements. It grows fourfold, since memory that is never
 * touched costs nothing.
 */
export function grown<Values extends Uint8Array | Int32Array | Float64Array>(values: Values, length: number): Values {
  if (length <= values.length) return values;
  const larger = new (values.constructor as new (length: number) => Values)(Math.max(length, 4 * values.length));
  larger.set(values);
  return larger;
}
