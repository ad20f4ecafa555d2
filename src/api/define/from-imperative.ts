// An aggregate whose functions are called as they are, on a state of any shape.

import { imperative } from "../../catalyst/functions/aggregates/formula.js";
import { invalidAggregate } from "../../catalyst/functions/invalid-aggregate.js";
import { primitiveText } from "../../catalyst/javascript/digest.js";
import { isSelfContained } from "../../catalyst/javascript/self-contained.js";
import { parseFunction } from "../../catalyst/javascript/source.js";
import { canGenerateCode } from "../../codegen/engine.js";
import { DataPrinter, Source } from "../../codegen/module/data.js";
import { type UserFunctions, userSteps } from "../../runtime/aggregates/imperative/user.js";
import { SinterError } from "../../runtime/errors.js";
import { typeName } from "../../runtime/types.js";
import { parseTypeText } from "../dataframe/arguments.js";
import { type Defined, type Given, guardedInputs, guardOf, type Signature } from "./signature.js";

const ROLES = ["create", "update", "merge", "evaluate"] as const;

/** Source that makes each function anywhere. Undefined if one of them uses something outside itself. */
function sourcesOf(user: UserFunctions): Record<string, string> | undefined {
  try {
    const parsed = ROLES.map((role) => parseFunction(user[role], role));
    if (!parsed.every(({ node }) => isSelfContained(node))) return undefined;
    return Object.fromEntries(ROLES.map((role, at) => [role, parsed[at].expression]));
  } catch (error) {
    if (error instanceof SinterError) return undefined;
    throw error;
  }
}

function standaloneSource(user: UserFunctions, step: string): string | undefined {
  const sources = sourcesOf(user);
  if (!sources) return undefined;
  const printer = new DataPrinter();
  const functions = ROLES.map((role) => [role, new Source(() => sources[role])]);
  const steps = `runtime.userSteps(${printer.print({ ...user, ...Object.fromEntries(functions) })}).${step}`;
  const declarations = printer.declarations();
  return declarations.length === 0 ? steps : `(() => { ${declarations.join(" ")} return ${steps}; })()`;
}

export function fromImperative(signature: Signature, given: Given): Defined {
  const missing = ROLES.find((role) => typeof given[role] !== "function");
  if (missing) throw invalidAggregate(`${missing} must be a function.`);
  const { version = 1 } = given;
  if (typeof version !== "number" && typeof version !== "string")
    throw invalidAggregate("version must be a number or a string.");
  if (given.returns === undefined)
    throw invalidAggregate('An imperative aggregate needs the type of its result, such as returns: "double".');
  const returns = parseTypeText(given.returns);
  const { create, update, merge, evaluate } = given as Pick<UserFunctions, (typeof ROLES)[number]>;
  const user = { ...signature, returns, create, update, merge, evaluate };
  const steps = userSteps(user);
  for (const [step, run] of Object.entries(steps))
    Object.defineProperty(run, "standaloneSource", { get: () => standaloneSource(user, step) });
  const body = imperative(guardedInputs(signature), guardOf(signature), { ...steps, type: returns, nullable: true });
  return {
    body: () => body,
    // Minifying changes the functions' source, so only the user can say when their states change meaning.
    identity: primitiveText(version),
    portable() {
      // Reviving runs the source, which a thread of this host may not be allowed to do.
      const sources = canGenerateCode() ? sourcesOf(user) : undefined;
      return sources && { ...sources, returns: typeName(returns), version };
    },
  };
}
