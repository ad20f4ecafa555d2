import type { Random } from "../random.js";

export interface Rule {
  /** Forms that end the recursion. */
  readonly leaves: readonly string[];
  readonly forms?: readonly string[];
}

export type Grammar = Readonly<Record<string, Rule>>;

/** Fills in a form. `{name}` stands for a rule of the grammar, and `{a;b;c}` for one of those texts. */
export function expand(random: Random, grammar: Grammar, form: string, depth = 2): string {
  return form.replace(/\{([^}]*)\}/g, (_, name: string) => {
    if (name.includes(";")) return random.pick(name.split(";"));
    const { leaves, forms } = grammar[name];
    const goesOn = forms !== undefined && depth > 0 && random.chance(0.45);
    return expand(random, grammar, random.pick(goesOn ? forms : leaves), goesOn ? depth - 1 : depth);
  });
}
