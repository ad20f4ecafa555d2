import type { SchemaElement } from "hyparquet-writer";
import { SinterError } from "../../../runtime/errors.js";
import { type DataType, typeName } from "../../../runtime/types.js";

/** As Spark stores each type, but for timestamps, which are microseconds and not the old INT96. */
function storage(type: DataType): Omit<SchemaElement, "name"> {
  switch (type.kind) {
    case "void":
      return { type: "INT32", logical_type: { type: "NULL" } };
    case "boolean":
      return { type: "BOOLEAN" };
    case "tinyint":
      return { type: "INT32", converted_type: "INT_8" };
    case "smallint":
      return { type: "INT32", converted_type: "INT_16" };
    case "int":
      return { type: "INT32" };
    case "bigint":
      return { type: "INT64" };
    case "float":
      return { type: "FLOAT" };
    case "double":
      return { type: "DOUBLE" };
    case "string":
      return { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
    case "decimal": {
      const { precision, scale } = type;
      const place =
        precision <= 18 ? ({ type: "INT64" } as const) : ({ type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 } as const);
      return { ...place, converted_type: "DECIMAL", precision, scale };
    }
    case "date":
      return { type: "INT32", converted_type: "DATE" };
    case "timestamp":
    case "timestamp_ntz":
      return {
        type: "INT64",
        logical_type: { type: "TIMESTAMP", unit: "MICROS", isAdjustedToUTC: type.kind === "timestamp" },
      };
    default:
      throw new SinterError(
        "UNSUPPORTED_DATATYPE",
        `Parquet output cannot hold ${typeName(type)}. Cast it to a string.`,
      );
  }
}

/** A column's elements of the schema, from the outermost to the one that holds values. */
export function elementsOf(name: string, type: DataType): SchemaElement[] {
  if (type.kind !== "array") return [{ name, repetition_type: "OPTIONAL", ...storage(type) }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...elementsOf("element", type.element),
  ];
}
