const MOST_ENTRIES = 256;
const LONGEST_KEY = 65_536;

/** What `make` gives for the key, kept for the next row. The cache stays small whatever the rows hold. */
export function remember<T>(cache: Map<string, T>, key: string, make: (key: string) => T): T {
  let value = cache.get(key);
  if (value === undefined) {
    value = make(key);
    if (cache.size >= MOST_ENTRIES || key.length > LONGEST_KEY) cache.clear();
    cache.set(key, value);
  }
  return value;
}
