import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { type Batch, valueAt } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import { uniqueNames } from "../../runtime/results/result.js";
import { type DataType, type Field, typeName } from "../../runtime/types.js";
import { storedValue } from "./stored-value.js";

const ROW_GROUP_ROWS = 131_072;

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

function elementsOf(name: string, type: DataType): SchemaElement[] {
  if (type.kind !== "array") return [{ name, repetition_type: "OPTIONAL", ...storage(type) }];
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...elementsOf("element", type.element),
  ];
}

/** One Parquet file, compressed with Snappy. A name that repeats gets a number, as in `toRows`. */
export function* writeParquet(fields: readonly Field[], batches: Iterable<Batch>): Generator<Uint8Array> {
  const names = uniqueNames(fields);
  const bytes = new ByteWriter();
  const columns = fields.flatMap(({ type }, at) => elementsOf(names[at], type));
  const schema = [{ name: "root", num_children: fields.length }, ...columns];
  const file = new ParquetWriter({ writer: bytes, schema, createdBy: "sinter" });
  let cells: unknown[][] = fields.map(() => []);
  const writeGroup = (): void => {
    file.write({ columnData: cells.map((data, at) => ({ name: names[at], data })), rowGroupSize: ROW_GROUP_ROWS });
    cells = fields.map(() => []);
  };
  for (const { length, columns } of batches) {
    for (let row = 0; row < length; row++) {
      for (const [at, { type }] of fields.entries()) cells[at].push(storedValue(valueAt(columns[at], row), type));
      if (cells[0].length === ROW_GROUP_ROWS) writeGroup();
    }
  }
  writeGroup();
  file.finish();
  yield bytes.getBytes();
}
