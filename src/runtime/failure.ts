import type { ErrorCode } from "./codes/catalogue.js";
import { quoted, SinterError } from "./errors.js";
import type { Span } from "./span.js";
import type { DataType, Value } from "./types.js";
import { formatValue } from "./values/format.js";

/**
 * An error that a row may cause, as plain data. Runtime functions return null where they have no answer, and the plan
 * says whether that is NULL or a failure, so one implementation serves ANSI mode, legacy mode and the try_ functions.
 */
export interface Failure {
  readonly code: ErrorCode;
  /** `{0}`, `{1}` stand for the operands. */
  readonly message: string;
  readonly operandTypes: readonly DataType[];
  readonly span: Span | undefined;
}

export function fail({ code, message, operandTypes, span }: Failure, ...operands: Value[]): never {
  const text = message.replace(/\{(\d)\}/g, (_, index: string) => {
    const type = operandTypes[Number(index)];
    const shown = formatValue(operands[Number(index)], type);
    return type.kind === "string" ? quoted(shown) : shown;
  });
  throw new SinterError(code, text, { span });
}
