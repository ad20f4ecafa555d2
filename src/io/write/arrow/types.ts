import * as flechette from "@uwdata/flechette";
import { SinterError } from "../../../runtime/errors.js";
import { type DataType, typeName, UTC } from "../../../runtime/types.js";

/** Arrow knows IANA's names, and offsets only as +01:00. Any zone gives the same instants. */
const arrowZone = (zone: string): string => (/\/|^[+-]\d\d:\d\d$/.test(zone) ? zone : UTC);

export function arrowType(type: DataType): flechette.DataType {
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
      return flechette.dateDay();
    case "timestamp":
    case "timestamp_ntz": {
      const zone = type.kind === "timestamp" ? arrowZone(type.zone ?? UTC) : null;
      return flechette.timestamp(flechette.TimeUnit.MICROSECOND, zone);
    }
    case "array":
      return flechette.list(flechette.field("item", arrowType(type.element)));
    default:
      throw new SinterError("UNSUPPORTED_DATATYPE", `Arrow output cannot hold ${typeName(type)}. Cast it to a string.`);
  }
}
