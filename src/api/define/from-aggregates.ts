// An aggregate that is an expression of other aggregates. It has no slots: the optimizer puts theirs in its place.

import { and, conjuncts, double } from "../../catalyst/expressions/build.js";
import { type Expression, node } from "../../catalyst/expressions/expression.js";
import { isReplaceable, replacementOf } from "../../catalyst/expressions/replace.js";
import { contains, topDown } from "../../catalyst/expressions/traverse.js";
import { input } from "../../catalyst/functions/aggregates/formula.js";
import { Catalog } from "../../catalyst/functions/catalog.js";
import type { AggregateBody, Setting } from "../../catalyst/functions/declaration.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import { type Aggregate, settingsOf } from "../options.js";
import { type Defined, type Given, guardOf, type Signature } from "./signature.js";
import { digestOfSyntax, formulaOf, resolveFormula } from "./sql-formulas.js";

export function fromAggregates(signature: Signature, given: Given): Defined {
  const { value: syntax, aggregates: called } = formulaOf(given.result, "result");
  const listed = settingsOf({ aggregates: given.aggregates as Aggregate[] | undefined }).aggregates;
  const aggregates = [...new Set([...called, ...listed])];
  const catalog = new Catalog(aggregates.map(({ declaration }) => declaration));
  const bindings = signature.inputs.map(({ name, type }, at) => ({ name, expression: input(at, type) }));

  function body(setting: Setting): AggregateBody {
    const written = resolveFormula(syntax, bindings, catalog, setting);
    const outside = topDown((part) => (part.kind === "aggregate" ? double(0) : undefined))(written);
    if (!contains(written, "aggregate") || contains(outside, "input"))
      throw invalidAggregate(
        "Without slots, result must call aggregates, and use the inputs only inside those.",
        syntax.span,
      );
    let partCount = 0;
    const number = topDown((part): Expression | undefined => {
      if (part.kind !== "aggregate") return undefined;
      if (part.distinct)
        throw invalidAggregate(
          `An inner aggregate cannot have DISTINCT. Write ${signature.name}(DISTINCT …) in the query.`,
          syntax.span,
        );
      if (isReplaceable(part)) return number(replacementOf(part));
      const filter = and([...guardOf(signature), ...conjuncts(part.args[part.args.length - 1])]);
      return node({
        ...part,
        function: { ...part.function, part: partCount++ },
        args: [...part.args.slice(0, -1), filter],
      });
    });
    return { guard: [], slots: [], result: number(written) };
  }

  const inner = aggregates.map(({ declaration: { names, identity } }) => `${names[0]} ${identity}`).sort();
  return {
    body,
    identity: digestOfSyntax({ syntax, inner, inputs: signature.inputs.map(({ name }) => name) }),
    portable() {
      const sent = aggregates.map((aggregate) => aggregate.portable?.());
      return sent.includes(undefined) ? undefined : { result: { parsed: syntax }, aggregates: sent };
    },
  };
}
