// Functions that give rows, such as `explode`, and UNPIVOT.

import { quoted, SinterError } from "../../runtime/errors.js";
import { STRING, typeName } from "../../runtime/types.js";
import { coalesce, isNotNull, literal, or } from "../expressions/build.js";
import { contains } from "../expressions/traverse.js";
import type { GeneratorDeclaration } from "../functions/declaration.js";
import type { CallSyntax, Syntax, Unpivot } from "../parser/syntax.js";
import type { Unary } from "../plans/logical.js";
import { filtered, oneRow, plan } from "../plans/logical.js";
import { expressionsOf, idsRead } from "../plans/traverse.js";
import { Unnester } from "../subqueries/unnest.js";
import { cast } from "../types/cast.js";
import { commonType, widerType } from "../types/coercion.js";
import type { Analysis } from "./analysis.js";
import type { QueryContext } from "./context.js";
import { columnName } from "./items.js";
import type { Relation, RelationColumn } from "./relations.js";
import { checkClauses, Resolver } from "./resolve.js";
import { Names, scopeOf } from "./scope.js";
import { rowScopeOf } from "./select.js";

/** The operator that gives a generator's rows, and its columns. */
export interface Generated {
  readonly operator: Unary;
  readonly columns: readonly RelationColumn[];
}

export function generatorOf(analysis: Analysis, syntax: Syntax): GeneratorDeclaration | undefined {
  const { catalog } = analysis.options;
  const declaration = syntax.kind === "call" && catalog.has(syntax.name) ? catalog.find(syntax.name) : undefined;
  return declaration?.kind === "generator" ? declaration : undefined;
}

/** `names` take the place of the function's own for its columns. */
export function resolveGenerator(
  resolver: Resolver,
  call: CallSyntax,
  declaration: GeneratorDeclaration,
  names?: readonly string[],
): Generated {
  const { analysis } = resolver;
  checkClauses(call, declaration);
  const site = { name: call.name, args: resolver.arguments(call, declaration), ...analysis.context(call.span) };
  const { inputs, body } = analysis.bind(site, declaration, (args) => declaration.bind({ ...site, args }));
  if (names && names.length !== body.columns.length) {
    const reason = `${call.name} gives ${body.columns.length} columns, but ${names.length} names are given.`;
    throw new SinterError("UDTF_ALIAS_NUMBER_MISMATCH", reason, call);
  }
  const attributes = body.columns.map((column, at) => analysis.attribute(names?.[at] ?? column.name, column));
  const operator: Unary = body.rows
    ? { kind: "expand", attributes, rows: body.rows }
    : { kind: "generate", values: inputs[0], attributes, isOuter: body.isOuter === true };
  return { operator, columns: attributes.map((attribute) => ({ name: attribute.name, attribute })) };
}

/** A generator in FROM. */
export function analyzeTableFunction(
  analysis: Analysis,
  call: CallSyntax,
  context: QueryContext,
  names?: readonly string[],
): Relation {
  const declaration = generatorOf(analysis, call);
  if (!declaration) {
    const reason = `${quoted(call.name)} gives no table. FROM takes range, explode and its kin, or a file's path in single quotes.`;
    throw new SinterError("UNSUPPORTED_FEATURE", reason, call);
  }
  const resolver = new Resolver(analysis, { ...scopeOf(new Names()), context });
  const { operator, columns } = resolveGenerator(resolver, call, declaration, names);
  if (expressionsOf(operator).some((value) => contains(value, "aggregate") || contains(value, "window")))
    throw new SinterError(
      "UNSUPPORTED_EXPR_FOR_OPERATOR",
      "A function in FROM cannot take an aggregate or a window function.",
      call,
    );
  return { plan: new Unnester(analysis).stacked(oneRow(), [operator]), output: columns, merged: [], hidden: [] };
}

export function analyzeUnpivot(analysis: Analysis, unpivot: Unpivot, input: Relation, context: QueryContext): Relation {
  const { valueNames, labelName, sets, span } = unpivot;
  if (sets.some(({ row }) => row.length !== valueNames.length))
    throw new SinterError(
      "UNPIVOT_VALUE_SIZE_MISMATCH",
      `Each entry of this UNPIVOT needs ${valueNames.length} columns.`,
      unpivot,
    );
  const resolver = new Resolver(analysis, rowScopeOf(input, context));
  const site = analysis.context(span);
  const given = sets.map(({ row }) => row.map(resolver.value));
  if (!given.flat().every(({ kind }) => kind === "attribute"))
    throw new SinterError(
      "UNPIVOT_REQUIRES_ATTRIBUTES",
      "UNPIVOT takes columns. Compute an expression in a subquery.",
      unpivot,
    );
  const values = valueNames.map((name, at) => {
    const types = given.map((row) => row[at].type);
    const type = commonType(site.mode, types, widerType);
    if (type) return analysis.attribute(name, { type, nullable: true });
    const reason = `UNPIVOT cannot put ${[...new Set(types.map(typeName))].join(" and ")} in one column. Cast them in a subquery.`;
    throw new SinterError("UNPIVOT_VALUE_DATA_TYPE_MISMATCH", reason, unpivot);
  });
  const rows = sets.map(({ row, alias }, set) => [
    literal(alias ?? row.map((column) => columnName(resolver, column)).join("_"), STRING),
    ...given[set].map((value, at) => cast(site, value, values[at].type)),
  ]);
  for (const [at, { id }] of values.entries()) analysis.definitions.set(id, coalesce(rows.map((row) => row[at + 1])));
  const attributes = [analysis.attribute(labelName, { type: STRING, nullable: false }), ...values];
  const expanded = plan({ kind: "expand", attributes, rows }, input.plan);
  const taken = idsRead(given.flat());
  return {
    plan: unpivot.includesNulls ? expanded : filtered(expanded, [or(values.map(isNotNull))]),
    output: [
      ...input.output.filter(({ attribute }) => !taken.has(attribute.id)),
      ...attributes.map((attribute) => ({ name: attribute.name, attribute })),
    ],
    merged: [],
    hidden: [],
  };
}
