import type { SchemaElement, SchemaTree } from "hyparquet";
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  VOID,
} from "../../runtime/types.js";

const unsupported = (name: string): DataType => ({ kind: "unsupported", name: name.toLowerCase() });

/** The old and the new way to annotate a type, as one name in the old way's style. */
export function annotationOf({ logical_type: logical, converted_type: converted }: SchemaElement): string | undefined {
  if (logical?.type === "INTEGER") return `${logical.isSigned ? "" : "U"}INT_${logical.bitWidth}`;
  if (logical?.type === "TIMESTAMP") return `TIMESTAMP_${logical.unit}`;
  return logical?.type ?? converted;
}

function decimalOf(element: SchemaElement): DataType {
  const { precision = 0, scale = 0 } = element.logical_type?.type === "DECIMAL" ? element.logical_type : element;
  const fits = precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision;
  return fits ? decimalType(precision, scale) : unsupported(`decimal(${precision},${scale})`);
}

/** Unsigned integers take the next wider type, as in Spark. Bytes without an annotation are taken for text. */
function typeOf({ element, children }: SchemaTree): DataType {
  const annotation = annotationOf(element);
  if (children.length > 0 || element.repetition_type === "REPEATED") {
    return unsupported(annotation ?? (children.length > 0 ? "struct" : "list"));
  }
  if (annotation === "NULL") return VOID;
  if (annotation === "DECIMAL") return decimalOf(element);
  const types: Record<string, Record<string, DataType>> = {
    BOOLEAN: { "": BOOLEAN },
    FLOAT: { "": FLOAT },
    DOUBLE: { "": DOUBLE },
    INT32: {
      "": INT,
      INT_8: TINYINT,
      INT_16: SMALLINT,
      INT_32: INT,
      UINT_8: SMALLINT,
      UINT_16: INT,
      UINT_32: BIGINT,
      DATE,
    },
    INT64: {
      "": BIGINT,
      INT_64: BIGINT,
      UINT_64: decimalType(20, 0),
      TIMESTAMP_MILLIS: TIMESTAMP,
      TIMESTAMP_MICROS: TIMESTAMP,
      TIMESTAMP_NANOS: TIMESTAMP,
    },
    INT96: { "": TIMESTAMP },
    BYTE_ARRAY: { "": STRING, STRING, UTF8: STRING, ENUM: STRING, JSON: STRING },
    FIXED_LEN_BYTE_ARRAY: { UUID: STRING },
  };
  return types[element.type ?? ""]?.[annotation ?? ""] ?? unsupported(annotation ?? "binary");
}

export const fieldOf = (node: SchemaTree): Field => ({
  name: node.element.name,
  type: typeOf(node),
  nullable: node.element.repetition_type !== "REQUIRED",
});
