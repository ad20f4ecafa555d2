import { SinterError } from "../../runtime/errors.js";
import { TRUE } from "../expressions/build.js";
import { type Expression, type ExpressionOf, node } from "../expressions/expression.js";
import { contains } from "../expressions/traverse.js";
import type { AggregateCallSite, AggregateDeclaration, WindowDeclaration } from "../functions/declaration.js";
import { NAMED } from "../parser/calls.js";
import type { CallSyntax, Syntax } from "../parser/syntax.js";
import type { Resolver } from "./resolve.js";

type Bound<D extends AggregateDeclaration | WindowDeclaration> = {
  readonly inputs: readonly Expression[];
  readonly function: ReturnType<D["bind"]>["body"] & { readonly name: string };
};

/** A call's arguments, and the index among them of each that is written `name => value`. */
function namedArguments(resolver: Resolver, call: CallSyntax, declaration: AggregateDeclaration | WindowDeclaration) {
  const { parameters } = declaration as AggregateDeclaration;
  const isNamed = (arg: Syntax): arg is CallSyntax => arg.kind === "call" && arg.name === NAMED;
  const positional = parameters ? call.args.filter((arg) => !isNamed(arg)) : call.args;
  const args = resolver.arguments({ ...call, args: positional }, declaration);
  const named: Record<string, number> = {};
  for (const arg of call.args.slice(positional.length)) {
    if (!isNamed(arg)) throw new SinterError("UNEXPECTED_POSITIONAL_ARGUMENT", "Named arguments must come last.", arg);
    const name = (arg.args[0] as { value: string }).value;
    if (!parameters?.includes(name))
      throw new SinterError(
        "UNRECOGNIZED_PARAMETER_NAME",
        `${call.name} takes these by name: ${parameters?.join(", ")}.`,
        arg,
      );
    if (named[name]) throw new SinterError("DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT", `${name} is given twice.`, arg);
    named[name] = args.length;
    args.push(resolver.value(arg.args[1]));
  }
  return { args, named };
}

export function bindCall<D extends AggregateDeclaration | WindowDeclaration>(
  resolver: Resolver,
  call: CallSyntax,
  declaration: D,
): Bound<D> {
  const { analysis } = resolver;
  const { ids, boundCalls, orderOf } = analysis;
  const { name, span, distinct = false, ignoreNulls = false } = call;
  const { args, named } = namedArguments(resolver, call, declaration);
  const withinGroup = (call.withinGroup ?? []).map(({ value, ...ordering }) => {
    const expression = resolver.value(value);
    // With DISTINCT the key must be the argument itself.
    const order = distinct ? undefined : analysis.spellings.orderOf(expression);
    return { ...ordering, expression: order?.result(expression) ?? expression };
  });
  const order = withinGroup.map(({ expression, descending, nullsFirst }) => [
    ids.of(expression),
    descending,
    nullsFirst,
  ]);
  const key = `${name} ${distinct} ${call.ignoreNulls} ${args.map(ids.of)} ${Object.keys(named)} ${order}`;
  if (!boundCalls.has(key)) {
    const clauses = { distinct, ignoreNulls, respectNulls: call.ignoreNulls === false, withinGroup, orderOf };
    const site: AggregateCallSite = { name, args, named, ...analysis.context(span), ...clauses };
    const { inputs, body } = analysis.bind(site, declaration, (given) => declaration.bind({ ...site, args: given }));
    boundCalls.set(key, { inputs, function: { ...body, name, picksValue: declaration.picksValue } });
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
