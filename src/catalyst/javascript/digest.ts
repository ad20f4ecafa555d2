/** FNV-1a of 64 bits, over UTF-16 units. Saved states are tied to these digests, so it can never change. */
export function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(16);
}

/** Text that two primitives share only if they are equal. It tells 1 from "1", and 0 from -0. */
export const primitiveText = (value: unknown): string => `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
