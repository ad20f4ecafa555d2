// The function reference, from the declarations. `sinter functions` and docs/functions.md both show it.
import { builtInSections } from "../catalyst/functions/catalog.js";
import type { Declaration } from "../catalyst/functions/declaration.js";

export interface ReferenceEntry {
  readonly section: string;
  readonly names: readonly string[];
  readonly usage: string;
  readonly summary: string;
  readonly types: string;
  readonly nulls: string;
  /** Reads the table `sample`, unless the function is scalar. */
  readonly exampleQuery: string;
  /** The cells of the result's rows, joined by commas. */
  readonly exampleResult: string;
}

/** Makes the table that the examples read. */
export const SAMPLE_TABLE =
  "WITH sample(g, x, y) AS (VALUES ('a', 1, 3D), ('a', 2, 5D), ('a', 3, 7D), ('b', 4, 9D), ('b', 5, NULL))";

const USUAL_NULLS: Readonly<Record<Declaration["kind"], string>> = {
  scalar: "NULL if an argument is NULL.",
  aggregate: "NULLs are skipped. NULL for no rows.",
  window: "Never NULL.",
  grouping: "Never NULL.",
  generator: "No row for NULL.",
};

const EXAMPLE_TAILS: Readonly<Record<Declaration["kind"], string>> = {
  scalar: "",
  generator: "",
  aggregate: " FROM sample",
  window: " FROM sample",
  grouping: " FROM sample GROUP BY ROLLUP(g)",
};

/** `syntax` is either the whole form or just the parameters. */
function usageOf({ names: [name], doc: { syntax } }: Declaration): string {
  const isWhole =
    !/^\w+$/.test(name) ||
    syntax.includes("(") ||
    (syntax.toLowerCase().split(/\W+/).includes(name) && /\w \w|[A-Z]{2}/.test(syntax));
  return isWhole ? syntax : `${name}(${syntax})`;
}

export const referenceEntries = (): ReferenceEntry[] =>
  Object.entries(builtInSections()).flatMap(([section, declarations]) =>
    declarations.map((declaration) => {
      const { kind, names, doc } = declaration;
      return {
        section,
        names,
        usage: usageOf(declaration),
        summary: doc.summary,
        types: doc.types,
        nulls: doc.nulls ?? USUAL_NULLS[kind],
        exampleQuery: `SELECT ${doc.example[0]}${EXAMPLE_TAILS[kind]}`,
        exampleResult: doc.example[1],
      };
    }),
  );
