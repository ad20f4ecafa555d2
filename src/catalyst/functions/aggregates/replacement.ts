import { TRUE } from "../../expressions/build.js";
import { type Expression, node } from "../../expressions/expression.js";
import type { AggregateCallSite, AggregateDeclaration } from "../declaration.js";
import { inputsOf, plainSite } from "./formula.js";

/** Binds an aggregate that is only another aggregate of other arguments. The optimizer does the rewriting. */
export function replacedBy(
  site: AggregateCallSite,
  inputs: readonly Expression[],
  declaration: AggregateDeclaration,
  argumentsOf: (inputs: readonly Expression[]) => readonly Expression[],
): ReturnType<AggregateDeclaration["bind"]> {
  const [name] = declaration.names;
  const inner = declaration.bind(plainSite(site, name, argumentsOf(inputsOf(inputs))));
  const args = [...inner.inputs, TRUE];
  const result = node({
    kind: "aggregate",
    function: { ...inner.body, name },
    distinct: false,
    type: inner.body.result.type,
    args,
  });
  return { inputs, body: { guard: [], slots: [], result } };
}
