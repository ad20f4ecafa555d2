// Arrow's structs, whose fields are hidden columns, and its lists of scalars, which are arrays.

import { buildColumn } from "../columns/builder.js";
import { type Batch, type Column, isValid, valueAt, withRows } from "../columns/column.js";
import { arrayType, type DataType, type Field } from "../types.js";
import { type ArrowTable, readVector, validityOf } from "./arrow.js";
import { type ArrowType, type Chunk, dataType, type Vector } from "./arrow-types.js";
import { checkConformable, requireColumn } from "./cells.js";
import { hiddenField } from "./hidden.js";
import { withTimesAs } from "./local-times.js";

const STRUCT = 13;
/** Arrow's List, FixedSizeList and LargeList. */
const isList = ({ typeId }: ArrowType): boolean => typeId === 12 || typeId === 16 || typeId === 21;

const OTHER_TYPES: Readonly<Record<number, string>> = {
  4: "binary",
  7: "decimal beyond 38 digits",
  9: "time",
  11: "interval",
  12: "list",
  13: "struct",
  15: "binary, or an integer beyond 64 bits",
  17: "map",
  18: "duration",
};

type Children = NonNullable<ArrowType["children"]>;

function typeOf(arrow: ArrowType): DataType {
  const leaf = isList(arrow) ? (arrow.children as Children)[0].type : arrow;
  const plain = dataType(leaf);
  const type = plain.kind === "timestamp" ? { ...plain, isLocal: !(leaf.dictionary ?? leaf).timezone } : plain;
  if (type.kind === "unsupported") return { ...type, name: OTHER_TYPES[arrow.typeId] ?? type.name };
  return isList(arrow) ? arrayType(type) : type;
}

export function arrowFields(table: ArrowTable): Field[] {
  const inside = (path: readonly string[], { typeId, children }: ArrowType): Field[] =>
    (typeId === STRUCT ? (children as Children) : []).flatMap(({ name, type }) => [
      hiddenField([...path, name], typeOf(type)),
      ...inside([...path, name], type),
    ]);
  const columns = table.schema.fields as Children;
  return [
    ...columns.map(({ name, type }) => ({ name, type: typeOf(type), nullable: true })),
    ...columns.flatMap(({ name, type }) => inside([name], type)),
  ];
}

/** The chunks of a child, one for each of its parent's. */
function childOf(parent: Vector, index: number): Vector {
  const data = parent.data.map(({ children = [] }) => children[index]);
  const at = (row: number): unknown => {
    let [chunk, first] = [0, 0];
    while (row - first >= data[chunk].length) first += data[chunk++].length;
    return data[chunk].at?.(row - first);
  };
  return parent.getChildAt?.(index) ?? { data, at };
}

function listColumn(chunk: Chunk, elements: Column | undefined, arrow: ArrowType): Column {
  const offsets = chunk.valueOffsets ?? chunk.offsets;
  const edge = (row: number): number => (offsets ? Number(offsets[row]) : row * (arrow.listSize ?? arrow.stride ?? 0));
  const validity = validityOf(chunk);
  return buildColumn(typeOf(arrow), chunk.length, (row) =>
    isValid(validity, row)
      ? Array.from({ length: edge(row + 1) - edge(row) }, (_, at) => valueAt(elements as Column, edge(row) + at))
      : null,
  );
}

/** The vectors from a table's column down to the field, and their types. */
export function vectorsTo(table: ArrowTable, field: Field): { vectors: Vector[]; types: ArrowType[] } {
  const vectors: Vector[] = [];
  const types: ArrowType[] = [];
  let arrow: ArrowType = { typeId: STRUCT, children: table.schema.fields as Children };
  for (const name of field.path ?? [field.name]) {
    const children = arrow.typeId === STRUCT ? (arrow.children as Children) : [];
    const names = children.map((child) => child.name);
    const at = requireColumn(names, { ...field, name });
    vectors.push(vectors.length > 0 ? childOf(vectors[vectors.length - 1], at) : (table.getChildAt(at) as Vector));
    arrow = children[at].type;
    types.push(arrow);
  }
  return { vectors, types };
}

/** A field's chunks, each as a batch of that column alone. Under a NULL struct it is NULL, whatever its chunk holds. */
export function* fieldChunks(table: ArrowTable, field: Field): Generator<Batch> {
  const { vectors, types } = vectorsTo(table, field);
  const [vector, arrow] = [vectors.pop() as Vector, types.pop() as ArrowType];
  checkConformable(typeOf(arrow), field);
  const inner = isList(arrow) ? childOf(vector, 0) : vector;
  const chunks = readVector(inner, isList(arrow) ? (arrow.children as Children)[0].type : arrow);
  for (const [at, chunk] of vector.data.entries()) {
    const own: Column = inner.data[at].length > 0 ? chunks.next().value.columns[0] : undefined;
    if (chunk.length === 0) continue;
    const column = isList(arrow) ? listColumn(chunk, own, arrow) : own;
    let { validity } = column;
    for (const outer of vectors.map(({ data }) => validityOf(data[at])))
      if (outer) validity = validity?.map((bits, byte) => bits & outer[byte]) ?? outer;
    yield {
      length: chunk.length,
      columns: [withTimesAs(withRows(column, column.values, validity), typeOf(arrow), field.type)],
    };
  }
}
