import { ByteDictionary } from "./byte-dictionary.js";
import type { Window } from "./window.js";

/** Remembers what stretches of bytes mean, where working that out is slow. It forgets all when it has grown large. */
export class Memo<Meaning> {
  private texts: ByteDictionary | undefined;
  private meanings: Meaning[] = [];

  constructor(private readonly meaningOf: (bytes: Uint8Array, start: number, end: number) => Meaning) {}

  get({ bytes, view }: Window, start: number, end: number): Meaning {
    this.texts ??= new ByteDictionary();
    const code = this.texts.intern(view, start, end);
    const known = this.meanings[code];
    if (known !== undefined) return known;
    const meaning = this.meaningOf(bytes, start, end);
    this.meanings[code] = meaning;
    if (this.texts.isFull) {
      this.texts = undefined;
      this.meanings = [];
    }
    return meaning;
  }
}
