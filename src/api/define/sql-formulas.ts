// Formulas that are written in SQL or built from Columns, in an aggregate's definition.

import { Analysis } from "../../catalyst/analyzer/analysis.js";
import { Resolver } from "../../catalyst/analyzer/resolve.js";
import { type Binding, Names } from "../../catalyst/analyzer/scope.js";
import type { Expression } from "../../catalyst/expressions/expression.js";
import { contains } from "../../catalyst/expressions/traverse.js";
import type { Catalog } from "../../catalyst/functions/catalog.js";
import type { Setting } from "../../catalyst/functions/declaration.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import { digest, primitiveText } from "../../catalyst/javascript/digest.js";
import type { Syntax } from "../../catalyst/parser/syntax.js";
import { Column, expr, type Parts } from "../dataframe/column.js";
import { guardedInputs, type Signature } from "./signature.js";

/** A formula on its way to another thread. */
interface Parsed {
  readonly parsed: Syntax;
}

export function formulaOf(given: unknown, role: string): Parts {
  if (typeof given === "string") return expr(given).parts;
  if (given instanceof Column) return given.parts;
  const value = (given as Parsed | undefined)?.parsed;
  if (value) return { value, aggregates: [] };
  throw invalidAggregate(`${role} must be a Column, or an expression in SQL.`);
}

export const inputBindings = (signature: Signature): Binding[] =>
  guardedInputs(signature).map((expression, at) => ({ name: signature.inputs[at].name, expression }));

export function resolveFormula(
  syntax: Syntax,
  bindings: readonly Binding[],
  catalog: Catalog,
  { mode, zone }: Setting,
): Expression {
  const columns = new Names(bindings);
  const analysis = new Analysis({ mode, zone, catalog, params: undefined, tables: [] });
  // `other.n` in SQL and col("other.n") are one name.
  const resolver = new Resolver(analysis, {
    columns,
    find: (name) => columns.find({ ...name, parts: [name.parts.join(".")] }),
  });
  const formula = resolver.value(syntax);
  if (contains(formula, "window")) throw invalidAggregate("An aggregate's formula cannot hold a window.", syntax.span);
  return formula;
}

/** A digest of parsed formulas, or of data that holds them. Spacing, letter case and the order of keys do not count. */
export function digestOfSyntax(root: unknown): string {
  const known = new Map<unknown, string>();
  const visit = (value: unknown): string => {
    if (typeof value !== "object" || value === null) return primitiveText(value);
    if (!known.has(value)) {
      const syntax = value as Syntax;
      const entries = Object.entries(syntax.kind === "name" ? { column: syntax.parts.join(".").toLowerCase() } : value)
        .filter(
          ([key, part]) =>
            key !== "span" && key !== "timeText" && part !== undefined && (part !== false || key === "value"),
        )
        .map(([key, part]) => JSON.stringify([key, visit(part)]));
      known.set(value, digest(entries.sort().join()));
    }
    return known.get(value) as string;
  };
  return visit(root);
}
