import { type DataType, isReference } from "../runtime/types.js";
import { binary, type Code, constant } from "./estree.js";
import type { ProgramBuilder } from "./program.js";

/** A SQL value in generated code. Both parts are free of effects, except for the calls that update a state. */
export interface SqlValue {
  /** May be evaluated only where `valid` holds. */
  readonly code: Code;
  /** Conditions that all hold exactly when the value is not NULL. They are compared by identity. */
  readonly valid: readonly Code[];
  /** False if it may be a bigint. */
  readonly isNarrow: boolean;
  /** For one that may be a bigint: the nearest double, in a variable. Much can be told from it with no bigint made. */
  readonly nearest?: Code | undefined;
  /** For one that may be a bigint: two numbers, such that the value is `high` times 2^32 plus `low`. */
  readonly halves?: readonly [high: Code, low: Code] | undefined;
}

/**
 * What a variable holds while its value is NULL. It is of the same kind as the other values, so V8 need not box them.
 */
export const placeholder = (type: DataType): Code =>
  constant(type.kind === "boolean" ? false : isReference(type) ? null : 0);

export const isSafeInteger = (program: ProgramBuilder, code: Code): Code =>
  binary(program.call(Math.abs, [code]), "<=", constant(Number.MAX_SAFE_INTEGER));
