import type { AggregateBody, AggregateDeclaration } from "../../catalyst/functions/declaration.js";
import { DEFAULT_SETTING, type Setting } from "../../catalyst/functions/declaration.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import { digest } from "../../catalyst/javascript/digest.js";
import { withinStack } from "../../catalyst/limits.js";
import { argumentAs } from "../../catalyst/types/coercion.js";
import { SinterError } from "../../runtime/errors.js";
import { typeName } from "../../runtime/types.js";
import { remember } from "../../runtime/values/cache.js";
import type { ValueOfType } from "../dataframe/types.js";
import { fromAggregates } from "./from-aggregates.js";
import { fromFunctions } from "./from-functions.js";
import { fromImperative } from "./from-imperative.js";
import { fromSlots } from "./from-slots.js";
import { type Defined, type Given, requireKeys, requireObject, type Signature, signatureOf } from "./signature.js";
import type {
  ComposedDefinition,
  FunctionDefinition,
  ImperativeDefinition,
  Inputs,
  SlotsDefinition,
  SlotValue,
  TypedAggregate,
  Widen,
} from "./types.js";

/** Each form's properties, the first of which tells it from the later forms. */
const FORMS: readonly (readonly [readonly string[], (signature: Signature, given: Given) => Defined])[] = [
  [["buffer", "constants", "update", "merge", "evaluate"], fromFunctions],
  [["create", "update", "merge", "evaluate", "returns", "version"], fromImperative],
  [["slots", "where", "blockWhen", "result"], fromSlots],
  [["result", "aggregates"], fromAggregates],
];

/** @internal */
export function define(definition: unknown): TypedAggregate {
  const given = requireObject(definition, "An aggregate's definition");
  const [keys, read] = FORMS.find(([[key]]) => given[key] !== undefined) ?? [];
  if (!keys || !read) throw invalidAggregate("An aggregate's definition needs buffer, slots, result or create.");
  requireKeys(given, ["name", "inputs", ...keys], `A definition with ${keys[0]}`);
  const signature = signatureOf(given);
  const { name, inputs } = signature;
  const defined = read(signature, given);
  // Making one body now shows any mistake at the definition.
  const bodies = new Map<string, AggregateBody>();
  const bodyFor = ({ mode, zone }: Setting): AggregateBody =>
    remember(bodies, `${mode} ${zone}`, () => defined.body({ mode, zone }));
  bodyFor(DEFAULT_SETTING);
  const types = inputs.map(({ type, nullable }) => typeName(type) + (nullable ? " | null" : ""));
  const declaration: AggregateDeclaration = {
    kind: "aggregate",
    names: [name.toLowerCase()],
    arity: [inputs.length, inputs.length],
    doc: {
      syntax: inputs.map((input) => input.name).join(", "),
      summary: "",
      types: types.join(", "),
      example: ["", ""],
    },
    identity: `${keys[0]} ${digest(JSON.stringify([types, defined.identity]))}`,
    bind: (site) => ({ inputs: inputs.map(({ type }, at) => argumentAs(site, at, type)), body: bodyFor(site) }),
  };
  const portable = (): Given | undefined => {
    const rest = defined.portable();
    return rest && { name, inputs: Object.fromEntries(inputs.map((input, at) => [input.name, types[at]])), ...rest };
  };
  return { name, declaration, inputs, portable };
}

/** An aggregate from JavaScript functions. They are compiled into the query's loop, so they keep to a subset. */
export function defineAggregate<
  const Given extends Inputs,
  Initial extends Readonly<Record<string, SlotValue>>,
  Constants = undefined,
  Value extends SlotValue | undefined = SlotValue,
>(definition: FunctionDefinition<Given, Initial, Constants, Value>): TypedAggregate<Widen<Value>>;
/** An aggregate from any JavaScript, on a state that may grow. */
export function defineAggregate<const Given extends Inputs, State, const Returns extends string>(
  definition: ImperativeDefinition<Given, State, Returns>,
): TypedAggregate<ValueOfType<Returns> | null>;
/** An aggregate from formulas with SQL's types and meaning: over slots, or over other aggregates. */
export function defineAggregate(definition: SlotsDefinition | ComposedDefinition): TypedAggregate;
export function defineAggregate(definition: unknown): TypedAggregate {
  try {
    return withinStack(() => define(definition));
  } catch (error) {
    if (!(error instanceof SinterError && error.code === "QUERY_TOO_COMPLEX")) throw error;
    throw invalidAggregate("A formula has too many levels or operations. Write an imperative aggregate.");
  }
}
