import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import {
  arrayType,
  type DataType,
  decimalType,
  type Field,
  MAX_PRECISION,
  type SimpleKind,
  type TimeType,
} from "../../runtime/types.js";
import { Cursor } from "./cursor.js";

const SIMPLE_TYPES: Readonly<Record<string, SimpleKind | TimeType["kind"]>> = {
  BOOLEAN: "boolean",
  TINYINT: "tinyint",
  BYTE: "tinyint",
  SMALLINT: "smallint",
  SHORT: "smallint",
  INT: "int",
  INTEGER: "int",
  BIGINT: "bigint",
  LONG: "bigint",
  FLOAT: "float",
  REAL: "float",
  DOUBLE: "double",
  STRING: "string",
  DATE: "date",
  TIMESTAMP: "timestamp",
  TIMESTAMP_LTZ: "timestamp",
  TIMESTAMP_NTZ: "timestamp_ntz",
  VOID: "void",
};

const OTHER_SPARK_TYPES = ["BINARY", "INTERVAL", "MAP", "STRUCT", "TIME", "VARIANT"];

function digits(cursor: Cursor): number {
  if (cursor.peek().kind !== "number" || !/^\d+$/.test(cursor.peek().text)) throw cursor.unexpected("a whole number");
  return Number(cursor.next().text);
}

/** `open` counts the arrays around it, which are closed here: the lexer takes `>>` and `>>>` for single tokens. */
export function parseType(cursor: Cursor, open = 0): DataType {
  if (cursor.accept("ARRAY", "<")) return arrayType(cursor.nested(() => parseType(cursor, open + 1)));
  const type = parseScalarType(cursor);
  for (let left = open; left > 0; left -= cursor.next().key.length)
    if (!">".repeat(left).startsWith(cursor.peek().key || "?")) throw cursor.unexpected("'>'");
  return type;
}

function parseScalarType(cursor: Cursor): DataType {
  const first = cursor.peek();
  if (OTHER_SPARK_TYPES.includes(first.key)) throw cursor.unsupported(`the type ${first.key}`);
  if (!cursor.seesName()) throw cursor.unexpected("a type");
  const { key } = cursor.next();
  if (SIMPLE_TYPES[key] && !cursor.sees("(")) return { kind: SIMPLE_TYPES[key] } as DataType;
  const sizes = cursor.sees("(") ? cursor.parenthesized(() => cursor.list(digits)) : [];
  const refuse = (code: ErrorCode, message: string): SinterError =>
    new SinterError(code, message, { span: cursor.spanFrom(first) });
  if (["VARCHAR", "CHAR", "CHARACTER"].includes(key)) {
    if (sizes.length === 1) return { kind: "string" };
    throw refuse("DATATYPE_MISSING_SIZE", `${key} needs a length. Use STRING.`);
  }
  if (!["DECIMAL", "DEC", "NUMERIC"].includes(key) || sizes.length > 2) {
    const known =
      "boolean, tinyint, smallint, int, bigint, float, double, decimal(p,s), string, date, timestamp and timestamp_ntz";
    throw refuse("UNSUPPORTED_DATATYPE", `${quoted(first.text)} is not a type. The types are ${known}.`);
  }
  const [precision = 10, scale = 0] = sizes;
  if (precision > MAX_PRECISION)
    throw refuse("DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION", "A decimal has at most 38 digits.");
  if (scale > precision || precision === 0)
    throw refuse(
      scale > precision ? "DECIMAL_SCALE_EXCEEDS_PRECISION" : "INVALID_DECIMAL_TYPE",
      "A decimal needs a precision of at least 1 and of at least its scale.",
    );
  return decimalType(precision, scale);
}

/** Such as "region string, sales decimal(9,2), shop.city string". */
export function parseSchema(text: string): Field[] {
  const cursor = new Cursor(text);
  const fields = cursor.list(() => {
    const path = [cursor.name()];
    while (cursor.accept(".")) path.push(cursor.name());
    cursor.accept(":");
    const field = { name: path.join("."), type: parseType(cursor), nullable: true, isDeclared: true };
    return path.length > 1 ? { ...field, path } : field;
  });
  cursor.expectEnd();
  return fields;
}
