// An aggregate from slots with SQL formulas, as the built-in ones are declared.

import type { Binding } from "../../catalyst/analyzer/scope.js";
import { double } from "../../catalyst/expressions/build.js";
import type { Expression } from "../../catalyst/expressions/expression.js";
import { collect, contains, topDown } from "../../catalyst/expressions/traverse.js";
import { blockSum, slotName } from "../../catalyst/functions/aggregates/formula.js";
import { Catalog } from "../../catalyst/functions/catalog.js";
import type { AggregateBody, Declaration, Setting, Slot } from "../../catalyst/functions/declaration.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import type { Syntax } from "../../catalyst/parser/syntax.js";
import { argumentAs } from "../../catalyst/types/coercion.js";
import { quoted } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import { BOOLEAN, type DataType, DOUBLE, typeName, type Value } from "../../runtime/types.js";
import { fromJavaScript, toJavaScript, typeOfJavaScript } from "../../runtime/values/javascript.js";
import { parseTypeText } from "../dataframe/arguments.js";
import { type Defined, type Given, guardOf, requireKeys, requireObject, type Signature } from "./signature.js";
import { digestOfSyntax, formulaOf, inputBindings, resolveFormula } from "./sql-formulas.js";

interface WrittenSlot {
  readonly name: string;
  readonly type: DataType;
  readonly initial: Value;
  readonly update: Syntax;
  readonly merge: Syntax;
  readonly block: Syntax | undefined;
}

interface Written {
  readonly slots: readonly WrittenSlot[];
  readonly result: Syntax;
  readonly where: Syntax | undefined;
  readonly blockWhen: Syntax | undefined;
}

/** Adds `block_sum`, which only a slot's block formula may call. */
class BlockCatalog extends Catalog {
  override find(name: string, span?: Span): Declaration {
    if (name !== "block_sum") return super.find(name, span);
    const doc = { syntax: "x", summary: "The sum over a block.", types: "double → double", example: ["", ""] } as const;
    return { kind: "scalar", names: [name], arity: [1, 1], doc, bind: (site) => blockSum(argumentAs(site, 0, DOUBLE)) };
  }
}

const optional = (given: unknown, role: string): Syntax | undefined =>
  given === undefined ? undefined : formulaOf(given, role).value;

function readSlot(name: string, value: unknown): WrittenSlot {
  const what = `The slot ${quoted(name)}`;
  const given = requireObject(value, what);
  requireKeys(given, ["type", "initial", "update", "merge", "block"], what);
  const type = given.type === undefined ? typeOfJavaScript(given.initial ?? 0) : parseTypeText(given.type);
  const initial = given.initial === null ? null : fromJavaScript(given.initial, type);
  if ((initial === null && given.initial !== null) || type.kind === "void")
    throw invalidAggregate(`${what} needs an initial value: null, or one of the type ${typeName(type)}.`);
  const [update, merge] = ["update", "merge"].map((role) => formulaOf(given[role], `${what}'s ${role}`).value);
  return { name, type, initial, update, merge, block: optional(given.block, `${what}'s block`) };
}

function checkBlock(update: Expression, slot: WrittenSlot): Expression {
  const outside = topDown((part) => (part.kind === "blockSum" ? double(0) : undefined))(update);
  const addends = collect([update], "blockSum").map(({ args }) => args[0]);
  const isOdd = (addend: Expression): boolean => addend.nullable || addend.fallible || contains(addend, "blockSum");
  if (slot.type.kind === "double" && !update.nullable && !contains(outside, "input") && !addends.some(isOdd))
    return update;
  throw invalidAggregate(
    "A block formula gives a double that is never NULL. It uses inputs only inside block_sum, whose argument can neither be NULL nor fail.",
    slot.block?.span,
  );
}

function bodyOf(
  signature: Signature,
  written: Written,
  setting: Setting,
  nullable: ReadonlySet<string>,
): AggregateBody {
  const names = written.slots.map(({ name, type }) => slotName(name, type, nullable.has(name)));
  const inputs = inputBindings(signature);
  const own = written.slots.map(({ name }, at) => ({ name, expression: names[at].own }));
  const other = written.slots.map(({ name }, at) => ({ name: `other.${name}`, expression: names[at].other }));
  const formula = (
    syntax: Syntax,
    bindings: readonly Binding[],
    type?: DataType,
    catalog = new Catalog(),
  ): Expression => {
    const value = resolveFormula(syntax, bindings, catalog, setting);
    if (contains(value, "aggregate"))
      throw invalidAggregate(
        "A formula over slots cannot hold an aggregate. To combine aggregates, leave out slots.",
        syntax.span,
      );
    return type ? argumentAs({ name: signature.name, args: [value], ...setting, span: syntax.span }, 0, type) : value;
  };
  const ready = written.blockWhen && formula(written.blockWhen, own, BOOLEAN);
  const slots = written.slots.map((slot, at): Slot => {
    const block = slot.block && formula(slot.block, [...own, ...inputs], slot.type, new BlockCatalog());
    return names[at].define({
      initial: slot.initial,
      update: formula(slot.update, [...own, ...inputs], slot.type),
      merge: formula(slot.merge, [...own, ...other], slot.type),
      block: block && ready && { update: checkBlock(block, slot), ready },
    });
  });
  // A slot that may become NULL may make others NULL in turn.
  const found = slots.filter((slot) => slot.nullable || slot.update.nullable || slot.merge.nullable);
  if (found.length > nullable.size) return bodyOf(signature, written, setting, new Set(found.map(({ name }) => name)));
  const where = written.where ? [formula(written.where, inputs, BOOLEAN)] : [];
  return { guard: [...guardOf(signature), ...where], slots, result: formula(written.result, own) };
}

export function fromSlots(signature: Signature, given: Given): Defined {
  const slots = Object.entries(requireObject(given.slots, "slots")).map(([name, slot]) => readSlot(name, slot));
  if (slots.length === 0) throw invalidAggregate("slots cannot be empty.");
  const [where, blockWhen] = ["where", "blockWhen"].map((role) => optional(given[role], role));
  if (slots.some(({ block }) => block) !== (blockWhen !== undefined))
    throw invalidAggregate("blockWhen and the slots' block formulas go together.");
  const written = { slots, where, blockWhen, result: formulaOf(given.result, "result").value };
  const startNull = new Set(slots.filter(({ initial }) => initial === null).map(({ name }) => name));
  const sent = (parsed: Syntax | undefined): unknown => parsed && { parsed };
  const sentSlots = slots.map(({ name, type, initial, update, merge, block }) => [
    name,
    {
      type: typeName(type),
      initial:
        type.kind === "timestamp" && initial !== null ? BigInt(initial as number) : toJavaScript(initial, type, true),
      update: sent(update),
      merge: sent(merge),
      block: sent(block),
    },
  ]);
  const meaning = slots.map((slot) => digestOfSyntax({ ...slot, type: typeName(slot.type), block: undefined })).sort();
  return {
    body: (setting) => bodyOf(signature, written, setting, startNull),
    identity: digestOfSyntax({ meaning, where, inputs: signature.inputs.map(({ name }) => name) }),
    portable: () => ({
      slots: Object.fromEntries(sentSlots),
      where: sent(where),
      blockWhen: sent(blockWhen),
      result: sent(written.result),
    }),
  };
}
