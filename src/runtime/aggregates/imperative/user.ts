// Runs the functions of a user's imperative aggregate. The slot holds null until a row comes, and then `[state]`.
import { printable, quoted, SinterError } from "../../errors.js";
import { type DataType, isObject, typeName, type Value } from "../../types.js";
import { fromJavaScript, toJavaScript } from "../../values/javascript.js";

type Box = [state: unknown];
type UserFunction = (first?: unknown, second?: unknown) => unknown;

export interface UserFunctions {
  readonly name: string;
  readonly inputs: readonly { readonly name: string; readonly type: DataType }[];
  readonly returns: DataType;
  readonly create: UserFunction;
  readonly update: UserFunction;
  readonly merge: UserFunction;
  readonly evaluate: UserFunction;
}

export interface UserSteps {
  readonly add: (box: Box | null, ...values: Value[]) => Box;
  readonly merge: (box: Box | null, other: Box) => Box;
  readonly evaluate: (box: Box | null) => Value;
}

/** Below the depth that serialised states allow. */
const MAX_DEPTH = 190;

/** A deep copy. Unlike structuredClone it refuses an instance of a class, which would lose its methods. */
function copyState(value: unknown, depth = 0): unknown {
  if (!isObject(value) && typeof value !== "function" && typeof value !== "symbol") return value;
  const copy = (part: unknown): unknown => copyState(part, depth + 1);
  const prototype = depth > MAX_DEPTH ? undefined : Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return (value as unknown[]).map(copy);
  if (prototype === Set.prototype) return new Set(Array.from(value as Set<unknown>, copy));
  if (prototype === Map.prototype) return new Map(Array.from(value as Map<unknown, unknown>, copy) as [0, 0][]);
  if (prototype === Date.prototype) return new Date(Number(value));
  if (ArrayBuffer.isView(value) && "slice" in value) return Uint8Array.prototype.slice.call(value);
  if (prototype === Object.prototype || prototype === null) {
    const entries = Object.entries(value).map(([key, part]) => [key, copy(part)]);
    return Object.setPrototypeOf(Object.fromEntries(entries), prototype);
  }
  throw new SinterError(
    "STATE_NOT_SERIALIZABLE",
    `An aggregate's state must be plain data, at most ${MAX_DEPTH} levels deep. It cannot hold a function or an instance of a class.`,
  );
}

export function userSteps(user: UserFunctions): UserSteps {
  const { name, inputs, returns } = user;
  const failure = (step: string, problem: string, cause?: unknown): SinterError =>
    new SinterError("FAILED_EXECUTE_UDF", `The ${step} of ${quoted(name)} ${problem}`, { cause });
  const attempt = (step: string, run: UserFunction, first?: unknown, second?: unknown): unknown => {
    try {
      return run(first, second);
    } catch (cause) {
      const text = cause instanceof Error ? cause.message : isObject(cause) ? "an object" : String(cause);
      throw failure(step, `threw: ${printable(text)}`, cause);
    }
  };
  const create = (): unknown => copyState(attempt("create", user.create));
  const advance = (step: string, run: UserFunction, box: Box, argument: unknown): Box => {
    const [state] = box;
    const next = attempt(step, run, state, argument);
    if (next === undefined && isObject(state)) return box;
    // Catches `(list, { x }) => list.push(x)`.
    if (next === undefined || (isObject(state) && typeof next !== "object") || next instanceof Promise)
      throw failure(
        step,
        `must return the state, but returned ${next instanceof Promise ? "a promise" : typeof next}.`,
      );
    box[0] = next;
    return box;
  };
  return {
    add(box, ...values) {
      const row: Record<string, unknown> = {};
      for (let at = 0; at < inputs.length; at++) row[inputs[at].name] = toJavaScript(values[at], inputs[at].type, true);
      return advance("update", user.update, box ?? [create()], row);
    },
    // The other state lives on, and so does one that is evaluated, so the user's code sees only copies of them.
    merge: (box, [other]) => (box ? advance("merge", user.merge, box, copyState(other)) : [copyState(other)]),
    evaluate(box) {
      const result = attempt("evaluate", user.evaluate, box ? copyState(box[0]) : create());
      if (result === null || result === undefined) return null;
      const value = fromJavaScript(result, returns);
      if (value !== null) return value;
      const shown = isObject(result) ? "an object" : `the ${typeof result} ${quoted(String(result))}`;
      throw failure("evaluate", `returned ${shown}, which is not of the type ${typeName(returns)}.`);
    },
  };
}
