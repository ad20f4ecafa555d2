// An aggregate from a buffer and three JavaScript functions, which are read and never called.

import type { Expression } from "../../catalyst/expressions/expression.js";
import { slotName } from "../../catalyst/functions/aggregates/formula.js";
import type { Slot } from "../../catalyst/functions/declaration.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import { CanonicalForms } from "../../catalyst/javascript/canonical.js";
import { primitiveText } from "../../catalyst/javascript/digest.js";
import { type ParsedFunction, parseFunction } from "../../catalyst/javascript/source.js";
import { callSymbolically } from "../../catalyst/javascript/statements.js";
import {
  fromSql,
  isNullish,
  type Kind,
  object,
  primitive,
  type Symbolic,
  toSql,
  typeOfKind,
} from "../../catalyst/javascript/values.js";
import { quoted } from "../../runtime/errors.js";
import { typeName, type Value } from "../../runtime/types.js";
import { type Defined, type Given, guardedInputs, guardOf, requireObject, type Signature } from "./signature.js";

const INPUT_TYPES = ["double", "float", "int", "smallint", "tinyint", "boolean", "string"];
/** Limits on one formula, with its variables written out. */
const MAX_SIZE = 100_000;
const MAX_DEPTH = 500;

type Role = "update" | "merge" | "evaluate";

const isPrimitive = (value: unknown): value is number | boolean | string | null =>
  value === null || ["number", "boolean", "string"].includes(typeof value);

function constantOf(value: unknown): Symbolic {
  if (isPrimitive(value) || value === undefined) return primitive(value);
  if (![Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value)))
    throw invalidAggregate(
      "constants can hold numbers, booleans, strings, null, and plain objects and arrays of those.",
    );
  return object(new Map(Object.entries(value).map(([key, part]) => [key, constantOf(part)])));
}

/** One of the three functions, with the checks on what it returns. */
class Step {
  readonly source: ParsedFunction;

  constructor(
    private readonly role: Role,
    given: Given,
    private readonly constants: Symbolic,
  ) {
    this.source = parseFunction(given[role], role);
  }

  call(...args: Symbolic[]): Symbolic {
    return callSymbolically(this.source, this.role, [...args, this.constants]);
  }

  refuse(problem: string): Error {
    return invalidAggregate(`${this.role} ${problem}`, this.source.spanOf(this.source.node.body));
  }

  /** The new value of each slot. Adds to `kinds` what the slots may then hold. */
  slots(kinds: ReadonlyMap<string, Set<Kind>>, ...args: Symbolic[]): Symbolic[] {
    const [{ properties }, another] = this.call(...args);
    const names = [...kinds.keys()];
    if (another || properties?.size !== kinds.size || !names.every((name) => properties.has(name)))
      throw this.refuse(`must always return an object with just the buffer's keys: ${names.map(quoted).join(", ")}.`);
    return Array.from(kinds, ([name, known]) => {
      const value = properties.get(name) as Symbolic;
      for (const { kind } of value) known.add(kind);
      const present = [...known].filter((kind) => kind !== "null");
      if (present.length <= 1 && !known.has("object") && !known.has("undefined")) return value;
      throw this.refuse(
        `lets ${quoted(name)} be ${present.join(" or ")}. A slot holds only numbers, only booleans or only strings, and may be null.`,
      );
    });
  }

  formula(value: Symbolic, kind: Kind): Expression {
    const formula = toSql(value, typeOfKind(kind));
    if (formula.size <= MAX_SIZE && formula.depth <= MAX_DEPTH) return formula;
    throw this.refuse(
      `has more than ${MAX_SIZE} operations or ${MAX_DEPTH} levels once its variables are written out. Write an imperative aggregate.`,
    );
  }
}

const mainKind = (kinds: Iterable<Kind>): Kind => [...kinds].find((kind) => kind !== "null") ?? "number";

/** Reads update and merge again until they show no new kind of value in a slot. */
function settleSlots(buffer: Given, row: Symbolic, update: Step, merge: Step): { slots: Slot[]; own: Symbolic } {
  const kinds = new Map(Object.entries(buffer).map(([name, value]) => [name, new Set([constantOf(value)[0].kind])]));
  const countKinds = (): number => [...kinds.values()].reduce((sum, { size }) => sum + size, 0);
  for (;;) {
    const before = countKinds();
    const entries = Array.from(kinds, ([name, known]) => {
      const kind = mainKind(known);
      return { name, kind, isAlwaysNull: !known.has(kind), slot: slotName(name, typeOfKind(kind), known.has("null")) };
    });
    const [own, other] = (["own", "other"] as const).map((side) =>
      object(
        new Map(
          entries.map(({ name, slot, isAlwaysNull }) => [name, isAlwaysNull ? primitive(null) : fromSql(slot[side])]),
        ),
      ),
    );
    const [updated, merged] = [update.slots(kinds, own, row), merge.slots(kinds, own, other)];
    if (countKinds() > before) continue;
    const slots = entries.map(({ name, kind, slot }, at) =>
      slot.define({
        initial: buffer[name] as Value,
        update: update.formula(updated[at], kind),
        merge: merge.formula(merged[at], kind),
      }),
    );
    return { slots, own };
  }
}

export function fromFunctions(signature: Signature, given: Given): Defined {
  const odd = signature.inputs.find(({ type }) => !INPUT_TYPES.includes(type.kind));
  if (odd) {
    throw invalidAggregate(
      `The input ${quoted(odd.name)} is a ${typeName(odd.type)}, which JavaScript's operators cannot compute with exactly. Declare it as double, or define the aggregate with slots or create.`,
    );
  }
  const buffer = { ...requireObject(given.buffer, "buffer") };
  if (Object.keys(buffer).length === 0 || !Object.values(buffer).every(isPrimitive))
    throw invalidAggregate(
      "buffer must hold one or more numbers, booleans, strings or nulls. For a state that grows, write create in its place.",
    );
  const constants = constantOf(requireObject(given.constants ?? {}, "constants"));
  const [update, merge, evaluate] = (["update", "merge", "evaluate"] as const).map(
    (role) => new Step(role, given, constants),
  );
  const row = object(new Map(guardedInputs(signature).map((input, at) => [signature.inputs[at].name, fromSql(input)])));
  const { slots, own } = settleSlots(buffer, row, update, merge);

  const value = evaluate.call(own);
  const kinds = value.filter((variant) => !isNullish(variant)).map(({ kind }) => kind);
  if (kinds.length > 1 || kinds[0] === "object")
    throw evaluate.refuse(
      `may return ${kinds.join(" or ")}. It must return only numbers, only booleans or only strings, or null.`,
    );
  const body = { guard: guardOf(signature), slots, result: evaluate.formula(value, mainKind(kinds)) };

  const forms = new CanonicalForms();
  const lines = slots
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map((slot) => [slot.name, primitiveText(slot.initial), forms.of(slot.update).key, forms.of(slot.merge).key]);
  const portable = {
    buffer,
    constants: structuredClone(given.constants),
    update: update.source.text,
    merge: merge.source.text,
    evaluate: evaluate.source.text,
  };
  return { body: () => body, identity: JSON.stringify(lines), portable: () => portable };
}
