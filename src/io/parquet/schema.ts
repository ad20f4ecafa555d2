import {
  arrayType,
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  VOID,
} from "../../runtime/types.js";
import type { Rebase, Rebases } from "./calendar.js";

import { bytesIn, countIn, listIn, numberIn, type Struct } from "./thrift.js";

const MAX_DEPTH = 200;

const PHYSICAL = ["BOOLEAN", "INT32", "INT64", "INT96", "FLOAT", "DOUBLE", "BYTE_ARRAY", "FIXED_LEN_BYTE_ARRAY"];
const WIDTHS = [0, 4, 8, 12, 4, 8, 0];
const OLD_ANNOTATIONS = (
  "UTF8 MAP MAP LIST ENUM DECIMAL DATE TIME_MILLIS TIME_MICROS TIMESTAMP_MILLIS TIMESTAMP_MICROS " +
  "UINT_8 UINT_16 UINT_32 UINT_64 INT_8 INT_16 INT_32 INT_64 JSON BSON INTERVAL"
).split(" ");
const NEW_ANNOTATIONS =
  "- STRING MAP LIST ENUM DECIMAL DATE TIME TIMESTAMP - INTEGER NULL JSON BSON UUID FLOAT16 VARIANT GEOMETRY GEOGRAPHY".split(
    " ",
  );

export interface SchemaNode {
  readonly name: string;
  readonly nameBytes: Uint8Array;
  /** How the values are stored. Empty for a group. */
  readonly physical: string;
  /** The bytes of a stored value, or 0 if that varies. */
  readonly width: number;
  /** The old and the new way to annotate a type, as one name in the old way's style. */
  readonly annotation: string | undefined;
  /** Whether it, or a group that it is in, may be missing. */
  readonly isOptional: boolean;
  /**
   * The definition level of a value that is there: how many optional or repeated fields lead to it, itself included.
   */
  readonly level: number;
  readonly type: DataType;
  /** The names from a top-level column down to it. */
  readonly path: readonly string[];
  /** For a list of scalars: the leaf that holds its elements, and the least definition level of an element. */
  readonly list?: { readonly element: SchemaNode; readonly level: number } | undefined;
  /** Takes a stored date or timestamp to today's calendar, if the writer used another. */
  readonly rebase?: Rebase | undefined;
  /** Its place among a row group's chunks, or -1 for a group of fields. */
  readonly leaf: number;
}

const unsupported = (name: string): DataType => ({ kind: "unsupported", name: name.toLowerCase() });

/** The one field that a union has. */
const memberOf = (union: Struct): number => union.findIndex((member) => member !== undefined);

function annotationOf(element: Struct): string | undefined {
  const logical = listIn(element[10]);
  const name = NEW_ANNOTATIONS[memberOf(logical)];
  const [, first, second] = listIn(logical[memberOf(logical)]);
  if (name === "INTEGER") return `${second ? "" : "U"}INT_${first}`;
  if (name === "TIMESTAMP") return `TIMESTAMP_${["", "MILLIS", "MICROS", "NANOS"][memberOf(listIn(second))]}`;
  return name ?? OLD_ANNOTATIONS[numberIn(element[6]) ?? -1];
}

function decimalOf(element: Struct): DataType {
  const logical = listIn(listIn(element[10])[5]);
  const [scale = 0, precision = 0] = (logical.length > 0 ? logical.slice(1) : element.slice(7)).map(numberIn);
  const fits = precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision;
  return fits ? decimalType(precision, scale) : unsupported(`decimal(${precision},${scale})`);
}

/** Unsigned integers take the next wider type, as in Spark. Bytes without an annotation are taken for text. */
function typeOf(element: Struct, physical: string, annotation: string | undefined): DataType {
  if (element[5]) return unsupported(annotation ?? "struct");
  if (annotation === "NULL") return VOID;
  if (annotation === "DECIMAL" && /^INT(32|64)|BYTE/.test(physical)) return decimalOf(element);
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
  return types[physical]?.[annotation ?? ""] ?? unsupported(annotation ?? "binary");
}

interface Tree {
  readonly node: SchemaNode;
  readonly isRepeated: boolean;
  readonly children: readonly Tree[];
}

/** A list of scalars is a repeated leaf: alone, in a LIST, or as the one field of a repeated group in a LIST. */
function asColumn({ node, isRepeated, children }: Tree): SchemaNode {
  const [inner] = node.annotation === "LIST" && !isRepeated && children.length === 1 ? children : [];
  if (!isRepeated && !inner?.isRepeated) return node;
  const isWrapper =
    inner?.children.length === 1 && !/^array$|_tuple$/.test(inner.node.name) && !inner.children[0].isRepeated;
  const repeated = inner?.node ?? node;
  const element = isWrapper ? inner.children[0].node : repeated;
  if (element.leaf < 0 || element.type.kind === "unsupported") return { ...node, type: unsupported("list") };
  return { ...node, type: arrayType(element.type), list: { element, level: repeated.level } };
}

const nestedIn = ({ node, isRepeated, children }: Tree): SchemaNode[] =>
  isRepeated || node.annotation !== undefined ? [] : children.flatMap((child) => [asColumn(child), ...nestedIn(child)]);

/** The top-level columns and then the fields of structs, from elements that list each group before its children. */
export function readSchema(elements: Struct, rebases: Rebases): SchemaNode[] {
  const decoder = new TextDecoder();
  let [next, leaves] = [1, 0];
  const readChildren = (parent: Struct, outer: Pick<SchemaNode, "path" | "level">): Tree[] => {
    const count = countIn(parent[5] ?? 0);
    if (count > elements.length - next || outer.path.length > MAX_DEPTH)
      throw new Error("its schema is cut short, or too deep");
    return Array.from({ length: count }, () => {
      const element = listIn(elements[next++]);
      const nameBytes = bytesIn(element[4]);
      if (!nameBytes) throw new Error("a column has no name");
      const stored = numberIn(element[1]) ?? -1;
      const [physical = "", annotation] = [PHYSICAL[stored], annotationOf(element)];
      const name = decoder.decode(nameBytes);
      const level = outer.level + (element[3] === 0 ? 0 : 1);
      const isLocal = listIn(listIn(element[10])[8])[1] === false;
      const plain = typeOf(element, physical, annotation);
      const type: DataType = plain === TIMESTAMP && isLocal ? { kind: "timestamp", isLocal } : plain;
      // Spark has never rebased a timestamp without a zone.
      const isInstant = type === TIMESTAMP;
      const node = {
        name,
        nameBytes,
        physical,
        width: WIDTHS[stored] ?? countIn(element[2] ?? 0),
        annotation,
        isOptional: level > 0,
        level,
        type,
        path: [...outer.path, name],
        rebase:
          physical === "INT96"
            ? rebases.int96
            : isInstant
              ? rebases.timestamp
              : type === DATE
                ? rebases.date
                : undefined,
        leaf: physical && !element[5] ? leaves++ : -1,
      };
      return { node, isRepeated: element[3] === 2, children: readChildren(element, node) };
    });
  };
  if (elements.length === 0) throw new Error("it has no schema");
  const trees = readChildren(listIn(elements[0]), { path: [], level: 0 });
  return [...trees.map(asColumn), ...trees.flatMap(nestedIn)];
}
