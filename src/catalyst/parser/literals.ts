import { quoted, SinterError } from "../../runtime/errors.js";
import type { Span } from "../../runtime/span.js";
import {
  BIGINT,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  integerBits,
  isTime,
  MAX_PRECISION,
  SMALLINT,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  type Value,
} from "../../runtime/types.js";
import { type Numeral, numeralToDecimal, parseInteger, parseNumeral } from "../../runtime/values/parse-number.js";
import { parseDate, parseTimestamp, placerOf } from "../../runtime/values/parse-time.js";
import type { Syntax } from "./syntax.js";

const SUFFIX_TYPES: Readonly<Record<string, DataType>> = { Y: TINYINT, S: SMALLINT, L: BIGINT, F: FLOAT, D: DOUBLE };

export const literalSyntax = (value: Value, type: DataType, span?: Span): Syntax => ({
  kind: "literal",
  value,
  type,
  span,
});

function decimalLiteral(text: string, span: Span): Syntax {
  const numeral = parseNumeral(text) as Numeral;
  const scale = Math.max(numeral.scale, 0);
  const precision = Math.max(Math.max(numeral.digits.length, 1) + scale - numeral.scale, scale);
  if (precision > MAX_PRECISION) {
    throw new SinterError(
      "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
      "A decimal has at most 38 digits. Add D to make it a double.",
      { span },
    );
  }
  return literalSyntax(numeralToDecimal(numeral, precision, scale), decimalType(precision, scale), span);
}

/** `written` may have a sign and one of Spark's suffixes. */
export function numberLiteral(written: string, span: Span): Syntax {
  const suffix = /[a-z]*$/i.exec(written.slice(-2))?.[0].toUpperCase() ?? "";
  const text = written.slice(0, written.length - suffix.length);
  const type = SUFFIX_TYPES[suffix] ?? (suffix === "" && /e/i.test(text) ? DOUBLE : undefined);
  if (type) {
    const bits = integerBits(type);
    const value =
      bits > 0 ? parseInteger(text, bits, false) : type === FLOAT ? Math.fround(Number(text)) : Number(text);
    if (value !== null && value !== Infinity && value !== -Infinity) return literalSyntax(value, type, span);
    throw new SinterError("INVALID_NUMERIC_LITERAL_RANGE", `This number is not a ${type.kind}.`, { span });
  }
  for (const integer of suffix === "" ? [INT, BIGINT] : []) {
    const value = parseInteger(text, integerBits(integer), false);
    if (value !== null) return literalSyntax(value, integer, span);
  }
  return decimalLiteral(text, span);
}

/** `DATE '...'` or `TIMESTAMP '...'`. */
export function typedLiteral(key: string, text: string, span: Span): Syntax {
  const type = key === "DATE" ? DATE : key === "TIMESTAMP_NTZ" ? TIMESTAMP_NTZ : TIMESTAMP;
  const value = isTime(type) ? parseTimestamp(text, placerOf(type)) : parseDate(text);
  if (value !== null) return { kind: "literal", value, type, span, timeText: text };
  if (/^\s*epoch\s*$/i.test(text)) return literalSyntax(0, type, span);
  if (/^\s*(now|today|yesterday|tomorrow)\s*$/i.test(text)) {
    throw new SinterError(
      "UNSUPPORTED_FEATURE",
      `sinter does not support the special value ${quoted(text)}. Pass a parameter.`,
      { span },
    );
  }
  const example = key === "DATE" ? "2024-01-31" : "2024-01-31 23:59:59";
  throw new SinterError("INVALID_TYPED_LITERAL", `${quoted(text)} is not a ${type.kind}. Write it as '${example}'.`, {
    span,
  });
}
