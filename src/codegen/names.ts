import type { Name } from "./estree.js";

const RESERVED = new Set(
  (
    "arguments await break case catch class const continue debugger default delete do else enum eval export extends false " +
    "finally for function if implements import in instanceof interface let new null package private protected public " +
    "return static super switch this throw true try typeof undefined var void while with yield bindings"
  ).split(" "),
);

/** Names made from their hints. A hint may be a user's text: only its ASCII letters and digits are kept. */
export class Names {
  readonly #taken = new Set<string>();
  readonly #counts = new Map<string, number>();
  #inBlock: string[] | undefined;
  readonly #children: Names[] = [];

  /** A function's names avoid its program's, and the program's avoid those of each of its functions. */
  constructor(private readonly parent?: Names) {
    if (parent) parent.#children.push(this);
  }

  ofFunction(): Names {
    return new Names(this);
  }

  fresh(hint: string, lasting = false): Name {
    const stem = /^[a-z][a-zA-Z\d]{0,31}$/.test(hint) ? hint : camelCase(hint);
    let name = stem;
    for (let count = this.#counts.get(stem) ?? 2; this.#isTaken(name); count++) {
      name = `${stem}${/\d$/.test(stem) ? "_" : ""}${count}`;
      this.#counts.set(stem, count + 1);
    }
    this.#taken.add(name);
    if (!lasting) this.#inBlock?.push(name);
    return { type: "Identifier", name };
  }

  inBlock<Outcome>(write: () => Outcome): Outcome {
    const outer = this.#inBlock;
    this.#inBlock = [];
    const outcome = write();
    for (const name of this.#inBlock) this.#taken.delete(name);
    this.#inBlock = outer;
    return outcome;
  }

  #isTaken(name: string): boolean {
    if (this.#taken.has(name) || RESERVED.has(name)) return true;
    if (this.#children.some((child) => child.#taken.has(name))) return true;
    return this.parent === undefined ? false : this.parent.#taken.has(name);
  }
}

function camelCase(hint: string): string {
  const words = hint
    .slice(0, 64)
    .replace(/^[^a-zA-Z]+/, "")
    .match(/[a-zA-Z\d]+/g) ?? ["value"];
  return words
    .map((word, at) => (at === 0 ? word[0].toLowerCase() : word[0].toUpperCase()) + word.slice(1))
    .join("")
    .slice(0, 32);
}
