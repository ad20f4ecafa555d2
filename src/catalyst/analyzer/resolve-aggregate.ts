import { SinterError } from "../../runtime/errors.js";
import { TRUE } from "../expressions/build.js";
import { type Expression, type ExpressionOf, node } from "../expressions/expression.js";
import { contains } from "../expressions/traverse.js";
import type { AggregateCallSite, AggregateDeclaration, WindowDeclaration } from "../functions/declaration.js";
import type { CallSyntax } from "../parser/syntax.js";
import type { Resolver } from "./resolve.js";

type Bound<D extends AggregateDeclaration | WindowDeclaration> = {
  readonly inputs: readonly Expression[];
  readonly function: ReturnType<D["bind"]>["body"] & { readonly name: string };
};

export function bindCall<D extends AggregateDeclaration | WindowDeclaration>(
  resolver: Resolver,
  call: CallSyntax,
  declaration: D,
): Bound<D> {
  const { analysis } = resolver;
  const { ids, boundCalls, orderOf } = analysis;
  const { name, span, distinct = false, ignoreNulls = false } = call;
  const args = resolver.arguments(call, declaration);
  const withinGroup = (call.withinGroup ?? []).map(({ value, ...ordering }) => {
    const expression = resolver.value(value);
    // With DISTINCT the key must be the argument itself.
    const order = distinct ? undefined : analysis.spellings?.orderOf(expression);
    return { ...ordering, expression: order?.result(expression) ?? expression };
  });
  const order = withinGroup.map(({ expression, descending, nullsFirst }) => [
    ids.of(expression),
    descending,
    nullsFirst,
  ]);
  const key = `${name} ${distinct} ${call.ignoreNulls} ${args.map(ids.of)} ${order}`;
  if (!boundCalls.has(key)) {
    const clauses = { distinct, ignoreNulls, respectNulls: call.ignoreNulls === false, withinGroup, orderOf };
    const site: AggregateCallSite = { name, args, ...analysis.context(span), ...clauses };
    const { inputs, body } = analysis.bind(site, (given) => declaration.bind({ ...site, args: given }));
    boundCalls.set(key, { inputs, function: { ...body, name } });
  }
  return boundCalls.get(key) as Bound<D>;
}

export function resolveFilter(resolver: Resolver, { filter: syntax }: CallSyntax): Expression {
  if (!syntax) return TRUE;
  const filter = resolver.resolve(syntax);
  if (filter.type.kind === "boolean" && !contains(filter, "aggregate") && !contains(filter, "window")) return filter;
  throw new SinterError(
    "INVALID_AGGREGATE_FILTER",
    "FILTER needs a boolean condition without aggregates or window functions.",
    syntax,
  );
}

export function resolveAggregate(
  resolver: Resolver,
  call: CallSyntax,
  declaration: AggregateDeclaration,
): ExpressionOf<"aggregate"> {
  const { inputs, function: bound } = bindCall(resolver, call, declaration);
  if (inputs.some((input) => contains(input, "window"))) {
    throw new SinterError(
      "WINDOW_FUNCTION_IN_AGGREGATE",
      "An aggregate cannot hold a window function. Compute that in a subquery.",
      call,
    );
  }
  if (inputs.some((input) => contains(input, "aggregate"))) {
    throw new SinterError(
      "NESTED_AGGREGATE_FUNCTION",
      "An aggregate cannot hold another. Compute the inner one in a subquery.",
      call,
    );
  }
  const args = [...inputs, resolveFilter(resolver, call)];
  const distinct = call.distinct === true && !declaration.ignoresDuplicates;
  return node({ kind: "aggregate", function: bound, distinct, type: bound.result.type, args });
}
