import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { suggestion } from "../analyzer/suggest.js";
import { AGGREGATE_FUNCTIONS } from "./aggregates/index.js";
import type { AggregateDeclaration, Declaration } from "./declaration.js";
import { GENERATORS } from "./generators.js";
import { GROUPING_FUNCTIONS } from "./grouping.js";
import { SCALAR_FUNCTIONS } from "./scalar/index.js";
import { WINDOW_FUNCTIONS } from "./windows.js";

/** Every built-in function, under the headings of the reference. */
export const builtInSections = (): Readonly<Record<string, readonly Declaration[]>> => ({
  ...AGGREGATE_FUNCTIONS,
  "Grouping sets": GROUPING_FUNCTIONS,
  Windows: WINDOW_FUNCTIONS,
  ...SCALAR_FUNCTIONS,
  Generators: GENERATORS,
});

const byName = (declarations: readonly Declaration[]): Map<string, Declaration> =>
  new Map(declarations.flatMap((declaration) => declaration.names.map((name) => [name, declaration] as const)));

let builtIns: Map<string, Declaration> | undefined;

/** The functions that one query can call. A user's aggregate hides a built-in, so a new built-in breaks no program. */
export class Catalog {
  readonly #own: Map<string, Declaration>;

  constructor(aggregates: readonly AggregateDeclaration[] = []) {
    this.#own = byName(aggregates);
    const twice = aggregates.find((aggregate) => this.#own.get(aggregate.names[0]) !== aggregate);
    if (twice) throw new SinterError("ROUTINE_ALREADY_EXISTS", `Two aggregates are called ${quoted(twice.names[0])}.`);
  }

  has(name: string): boolean {
    builtIns ??= byName(Object.values(builtInSections()).flat());
    return this.#own.has(name) || builtIns.has(name);
  }

  find(name: string, span?: Span): Declaration {
    builtIns ??= byName(Object.values(builtInSections()).flat());
    const found = this.#own.get(name) ?? builtIns.get(name);
    if (found) return found;
    const names = [...this.#own.keys(), ...builtIns.keys()].filter((known) => /^\w+$/.test(known));
    throw new SinterError("UNRESOLVED_ROUTINE", `There is no function ${quoted(name)}.${suggestion(name, names)}`, {
      span,
    });
  }
}
