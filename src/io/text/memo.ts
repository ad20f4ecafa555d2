import { ByteDictionary } from "./byte-dictionary.js";
import type { Window } from "./window.js";

/** Remembers what stretches of bytes mean, where working that out is slow. It forgets all when it has grown large. */
export class Memo<Meaning> {
  private texts: ByteDictionary | undefined;
  private meanings: Meaning[] = [];

  constructor(private readonly meaningOf: (bytes: Uint8Array, start: number, end: number) => Meaning) {}

  get({ bytes, view }: Window, start: number, end: number): Meaning {
    if (!this.texts || this.texts.isFull) {
      this.texts = new ByteDictionary();
      this.meanings = [];
    }
    const code = this.texts.intern(view, start, end);
    if (this.meanings[code] === undefined) this.meanings[code] = this.meaningOf(bytes, start, end);
    return this.meanings[code];
  }
}
