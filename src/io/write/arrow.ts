import * as flechette from "@uwdata/flechette";
import { type Batch, valueAt } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import type { Result } from "../../runtime/results/result.js";
import { isResult } from "../../runtime/tables/table.js";
import { type DataType, type Field, TINYINT, typeName, UTC } from "../../runtime/types.js";
import { storedValue } from "./stored-value.js";

/** Arrow knows IANA's names, and offsets only as +01:00. Any zone gives the same instants. */
const arrowZone = (zone: string): string => (/\/|^[+-]\d\d:\d\d$/.test(zone) ? zone : UTC);

/**
 * With `asStored`, dates and times are the integers that Arrow stores. Columns are built as those to keep every digit,
 * since flechette builds times from milliseconds.
 */
function arrowType(type: DataType, asStored: boolean): flechette.DataType {
  switch (type.kind) {
    case "void":
      return flechette.nullType();
    case "boolean":
      return flechette.bool();
    case "tinyint":
      return flechette.int8();
    case "smallint":
      return flechette.int16();
    case "int":
      return flechette.int32();
    case "bigint":
      return flechette.int64();
    case "float":
      return flechette.float32();
    case "double":
      return flechette.float64();
    case "string":
      return flechette.utf8();
    case "decimal":
      return flechette.decimal128(type.precision, type.scale);
    case "date":
      return asStored ? flechette.int32() : flechette.dateDay();
    case "timestamp":
    case "timestamp_ntz": {
      const zone = type.kind === "timestamp" ? arrowZone(type.zone ?? UTC) : null;
      return asStored ? flechette.int64() : flechette.timestamp(flechette.TimeUnit.MICROSECOND, zone);
    }
    case "array": {
      // flechette cannot build a list of its null type, but writes any list of NULLs as one.
      const element = asStored && type.element.kind === "void" ? TINYINT : type.element;
      return flechette.list(flechette.field("item", arrowType(element, asStored)));
    }
    default:
      throw new SinterError("UNSUPPORTED_DATATYPE", `Arrow output cannot hold ${typeName(type)}. Cast it to a string.`);
  }
}

/** Arrow IPC with a record batch for each batch: the file format, or the stream format that suits a pipe. */
export function* writeArrow(
  fields: readonly Field[],
  batches: Iterable<Batch>,
  format: "file" | "stream" = "file",
): Generator<Uint8Array> {
  const filled = [...batches].filter(({ length }) => length > 0);
  const columns = fields.map(({ type }, index) => {
    const stored = arrowType(type, true);
    const data = filled.flatMap(({ length, columns }) => {
      const values = Array.from({ length }, (_, row) => storedValue(valueAt(columns[index], row), type));
      return flechette.columnFromArray(values, stored).data;
    });
    return new flechette.Column(data, arrowType(type, false));
  });
  const schema = {
    version: flechette.Version.V5,
    endianness: flechette.Endianness.Little,
    fields: fields.map(({ name, type, nullable }) => flechette.field(name, arrowType(type, false), nullable)),
  };
  yield flechette.tableToIPC(new flechette.Table(schema, columns), { format }) as Uint8Array;
}

/** A result as a table of flechette, whose own options say how its values are read. */
export function toArrow(result: Result<object>, options?: flechette.ExtractionOptions): flechette.Table {
  if (!isResult(result) || !result.parts) throw new SinterError("INVALID_ARGUMENT", "toArrow takes a query's result.");
  // The columns are built as stored integers. Writing them and reading them back gives them their true types.
  const [bytes] = writeArrow(result.fields, result.parts, "stream");
  return flechette.tableFromIPC(bytes, options);
}
