// The tests of a text column against constants that can be made on its bytes.

import { int, operate } from "../../catalyst/expressions/build.js";
import type { Expression } from "../../catalyst/expressions/expression.js";
import { ANY_TEXT, matchesLike } from "../../runtime/functions/like.js";
import { characterCount, containsText, endsWith, startsWith } from "../../runtime/functions/strings.js";
import { TextInterner } from "../../runtime/keys/text-interner.js";
import { ANY_BYTES, type Measure, ONE_CHARACTER } from "../../runtime/text/fast-text.js";
import { BOOLEAN, INT } from "../../runtime/types.js";
import { compareStrings } from "../../runtime/values/compare.js";

/**
 * An expression that needs no string. `measure` gives a number from each row's bytes, and `value` builds the
 * expression's value from that number.
 */
export interface ByteForm {
  readonly measure: Measure;
  /** Equal for equal measures. */
  readonly key: string;
  readonly value: (measured: Expression) => Expression;
}

const isOne = (value: Expression): Expression => operate("===", BOOLEAN, [value, int(1)], "=");

/**
 * A rank is 2i + 1 for a text that equals the sorted constant i, and even for any other. So against one constant, it is
 * 0, 1 or 2 for less, equal or greater.
 */
function ranked(texts: readonly string[], value: ByteForm["value"]): ByteForm {
  const interner = new TextInterner();
  for (const text of texts.toSorted(compareStrings)) interner.idOf(text);
  return { measure: { kind: "rank", constants: interner.entries() }, key: JSON.stringify(texts), value };
}

/** `tokens` are as `parseLike` gives them. Half of a surrogate pair can match in a string, but not in bytes. */
function like(tokens: readonly number[]): ByteForm | undefined {
  if (tokens.some((token) => token >= 0xd800 && token < 0xe000)) return undefined;
  const encoder = new TextEncoder();
  const bytes = tokens.flatMap((token) =>
    token >= 0 ? [...encoder.encode(String.fromCodePoint(token))] : token === ANY_TEXT ? ANY_BYTES : ONE_CHARACTER,
  );
  return { measure: { kind: "like", pattern: Uint8Array.from(bytes) }, key: bytes.join(), value: isOne };
}

export function byteFormOf(expression: Expression): ByteForm | undefined {
  const isReversed = expression.args[0]?.kind === "literal";
  const [column, other] = isReversed ? expression.args.toReversed() : expression.args;
  if (column?.kind !== "column" || column.type.kind !== "string") return undefined;
  if (expression.kind === "in")
    return ranked([...expression.values] as string[], (rank) => isOne(operate("&", INT, [rank, int(1)])));
  if (expression.kind !== "call") return undefined;
  const { operation } = expression;
  const run = "run" in operation ? operation.run : operation.operator;
  if (run === characterCount) return { measure: { kind: "length" }, key: "length", value: (length) => length };
  if (run === matchesLike && "run" in operation) return like(operation.constants?.[0] as number[]);
  if (other?.kind !== "literal" || typeof other.value !== "string") return undefined;
  if (run === "===") return ranked([other.value], isOne);
  if (run === compareStrings)
    return ranked([other.value], (rank) => operate("-", INT, isReversed ? [int(1), rank] : [rank, int(1)]));
  if (isReversed || (run !== containsText && run !== startsWith && run !== endsWith)) return undefined;
  const points = Array.from(other.value, (character) => character.codePointAt(0) as number);
  return like([...(run === startsWith ? [] : [ANY_TEXT]), ...points, ...(run === endsWith ? [] : [ANY_TEXT])]);
}
