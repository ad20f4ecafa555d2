import type { DataType, Value } from "../../../runtime/types.js";
import { typeName } from "../../../runtime/types.js";
import { call, literal } from "../../expressions/build.js";
import type { FunctionOperation } from "../../expressions/expression.js";
import { argumentsAs } from "../../types/coercion.js";
import type { Documentation, ScalarDeclaration } from "../declaration.js";

export interface SimpleFunction extends FunctionOperation, Omit<Documentation, "types"> {
  readonly names: readonly string[];
  readonly takes: readonly DataType[];
  readonly gives: DataType;
  /** The values of the last parameters, where a call may leave them out. */
  readonly defaults?: readonly Value[];
  readonly columnName?: ScalarDeclaration["columnName"];
}

/** Spark's name for a column of a function that it spells in capitals, unless called by another of its names. */
export const inCapitals =
  (main: string) =>
  (args: readonly string[], name: string): string =>
    `${name === main ? name.toUpperCase() : name}(${args.join(", ")})`;

/** Spark's name for a column spells out the arguments that the call leaves out. */
export const withDefaults =
  (most: number, defaults: readonly Value[]) =>
  (args: readonly string[], name: string): string =>
    `${name}(${[...args, ...defaults.slice(defaults.length - most + args.length)].join(", ")})`;

/** A function with fixed types, computed by one runtime function. */
export function simple(definition: SimpleFunction): ScalarDeclaration {
  const { names, takes, gives, defaults = [], columnName, syntax, summary, nulls, example, ...operation } = definition;
  const required = takes.length - defaults.length;
  const types = `${takes.map(typeName).join(", ")} → ${typeName(gives)}`;
  return {
    kind: "scalar",
    names,
    arity: [required, takes.length],
    doc: { syntax, summary, types, nulls, example },
    columnName: columnName ?? withDefaults(takes.length, defaults),
    bind: (site) => {
      const given = argumentsAs(site, takes);
      const args = takes.map((type, at) => given[at] ?? literal(defaults[at - required], type));
      return call(names[0], gives, args, operation);
    },
  };
}
