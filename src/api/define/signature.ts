// What every form of definition has: a name and inputs.

import { type Expression, node } from "../../catalyst/expressions/expression.js";
import { allPresent, input } from "../../catalyst/functions/aggregates/formula.js";
import type { AggregateBody, Setting } from "../../catalyst/functions/declaration.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import { quoted } from "../../runtime/errors.js";
import type { Field } from "../../runtime/types.js";
import { parseTypeText } from "../dataframe/arguments.js";

/** A definition as it arrives from JavaScript, unchecked. */
export type Given = Readonly<Record<string, unknown>>;

export interface Signature {
  readonly name: string;
  /** A row is skipped if an input that is not `nullable` is NULL. */
  readonly inputs: readonly Field[];
}

/** What each form of definition is turned into. */
export interface Defined {
  readonly body: (setting: Setting) => AggregateBody;
  /** Text that changes if the meaning of the states does. */
  readonly identity: string;
  /** The definition as data for `structuredClone`, without its name and inputs. Undefined if there is no such data. */
  readonly portable: () => Given | undefined;
}

export function requireObject(value: unknown, what: string): Given {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw invalidAggregate(`${what} must be an object.`);
  if (Object.hasOwn(value, "__proto__")) throw invalidAggregate(`${what} cannot have the key __proto__.`);
  return value as Given;
}

export function requireKeys(given: Given, known: readonly string[], what: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw invalidAggregate(`${what} has no property ${quoted(unknown)}. It has ${known.join(", ")}.`);
}

export function signatureOf({ name, inputs }: Given): Signature {
  if (typeof name !== "string" || !/^[a-z_]\w*$/i.test(name))
    throw invalidAggregate("An aggregate's name is made of letters, digits and underscores, and starts with no digit.");
  const fields = Object.entries(requireObject(inputs, "inputs")).map(([key, text]): Field => {
    if (/^\d+$/.test(key)) throw invalidAggregate("An input cannot be named by a number: objects reorder such keys.");
    const type = typeof text === "string" ? text.replace(/\| ?null$/, "") : text;
    return { name: key, type: parseTypeText(type), nullable: type !== text };
  });
  return { name, inputs: fields };
}

/** The conditions for a row to count. */
export const guardOf = ({ inputs }: Signature): Expression[] =>
  allPresent(inputs.flatMap(({ type, nullable }, index) => (nullable ? [] : input(index, type))));

/** The inputs in a row that has passed the guard. */
export const guardedInputs = ({ inputs }: Signature): Expression[] =>
  inputs.map(({ type, nullable }, index) => node({ kind: "input", index, type, nullable, args: [] }));
