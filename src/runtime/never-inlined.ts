/** A loop that V8 inlines loses its closure's constants, and shares its caller's registers. V8 inlines no proxy. */
export function neverInlined<Loops extends Record<string, object>>(loops: Loops): Loops {
  for (const name in loops) loops[name] = new Proxy(loops[name], {});
  return loops;
}
