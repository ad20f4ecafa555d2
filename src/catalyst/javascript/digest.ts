/** FNV-1a of 64 bits, over UTF-16 units. Saved states are tied to these digests, so it can never change. */
export function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (let at = 0; at < text.length; at++)
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(at))) * 0x100000001b3n);
  return hash.toString(16);
}

/** The same for equal primitives only. */
export const primitiveText = (value: unknown): string => `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
