// The same rows as each kind of input.
import * as arrow from "@uwdata/flechette";
import { sql } from "../../src/index.js";
import { readTable, toArrow } from "../../src/io/index.js";
import { writtenBytes } from "../io/write/written.js";

const resultOf = (rows, schema) => sql("SELECT * FROM t", { tables: { t: rows }, schemas: { t: schema } });

export function bytesOf(rows, schema, format) {
  const { fields, parts } = resultOf(rows, schema);
  return writtenBytes(format, fields, parts);
}

function* inParts(rows, schema) {
  const size = Math.ceil(rows.length / 3);
  yield resultOf(rows.slice(0, size), schema);
  for (let start = size; start < rows.length; start += size) yield resultOf(rows.slice(start, start + size), schema);
}

async function* later(parts) {
  yield* parts;
}

function withDictionaries(table) {
  const columns = table.schema.fields.map(({ name, type }) => {
    const column = table.getChild(name);
    return [
      name,
      type.typeId === arrow.Type.Utf8 ? arrow.columnFromArray([...column], arrow.dictionary(type)) : column,
    ];
  });
  return arrow.tableFromColumns(columns);
}

/** Each takes rows of objects and their schema, and may give a promise. */
export const INPUTS = {
  objects: (rows) => rows,
  "a result": resultOf,
  "a generator": inParts,
  "an async iterable": (rows, schema) => later(inParts(rows, schema)),
  Arrow: (rows, schema) => toArrow(resultOf(rows, schema)),
  "Arrow with dictionaries": (rows, schema) =>
    rows.length > 0 && rows.length < 2 ** 16 ? withDictionaries(toArrow(resultOf(rows, schema))) : rows,
  Parquet: async (rows, schema) => readTable(await bytesOf(rows, schema, "parquet")),
  "a stream of bytes": async (rows, schema) => readTable(new Blob([await bytesOf(rows, schema, "arrow")]).stream()),
};
