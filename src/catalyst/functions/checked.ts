import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import type { DataType } from "../../runtime/types.js";
import { inZone } from "../../runtime/types.js";
import { call } from "../expressions/build.js";
import type { Expression, FunctionOperation } from "../expressions/expression.js";
import type { CallSite, Context } from "./declaration.js";

export interface Check extends FunctionOperation {
  readonly code: ErrorCode;
  /** `{0}`, `{1}` stand for the arguments. */
  readonly message: string;
  /** Whether it is an error outside ANSI mode too. */
  readonly always?: boolean;
}

/** A call whose null result is an error in ANSI mode, and NULL otherwise. */
export function checked(
  context: Context,
  name: string,
  type: DataType,
  args: readonly Expression[],
  { code, message, always, ...operation }: Check,
): Expression {
  const raises = always || context.mode === "ansi";
  const failure = raises
    ? { code, message, operandTypes: args.map((arg) => inZone(arg.type, context.zone)), span: context.span }
    : undefined;
  return call(name, type, args, { ...operation, returnsNull: true, failure });
}

/** Under its name with `try_`, a function gives NULL where it would fail. */
export const lenientIfTry = (site: CallSite): CallSite =>
  site.name.startsWith("try_") ? { ...site, mode: "try" } : site;
