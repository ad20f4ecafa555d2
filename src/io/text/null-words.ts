import { compareBytes } from "../../runtime/text/utf8.js";

/** Spellings of NULL, to be recognised without making a string of the cell. */
export class NullWords {
  readonly words: readonly Uint8Array[];
  /** Bit n is set if the length of some word leaves n when divided by 32. */
  readonly lengths: number;

  constructor(words: readonly string[]) {
    // No cell holds a lone surrogate, and the encoder would turn it into a character that one may hold.
    this.words = words.filter((word) => !/\p{Cs}/u.test(word)).map((word) => new TextEncoder().encode(word));
    this.lengths = this.words.reduce((bits, word) => bits | (1 << word.length), 0);
  }

  has(bytes: Uint8Array, start: number, end: number): boolean {
    if ((this.lengths & (1 << (end - start))) === 0) return false;
    for (const word of this.words) if (compareBytes(word, 0, word.length, bytes, start, end) === 0) return true;
    return false;
  }
}
