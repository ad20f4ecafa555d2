import type { Name } from "./estree.js";

/** The only source of identifiers in generated code. */
export interface Names {
  /** A name that is free. Unless it is `lasting`, one that is made within `inBlock` may be given again afterwards. */
  fresh(hint: string, lasting?: boolean): Name;
  /** The names within one of the program's functions. */
  ofFunction(): Names;
  /** For writing a block of code that gets no more statements later. */
  inBlock<Outcome>(write: () => Outcome): Outcome;
}

/** v0, v1 and so on, for code that nobody reads. */
export function numberedNames(): Names {
  let count = 0;
  const names: Names = {
    fresh: () => ({ type: "Identifier", name: `v${count++}` }),
    ofFunction: () => names,
    inBlock: (write) => write(),
  };
  return names;
}
