import { SinterError } from "../../runtime/errors.js";
import type { SeekableSource } from "../bytes/seekable.js";
import { hasMark, readRange, viewOf } from "../bytes/source.js";
import { rebasesOf } from "./calendar.js";
import { readSchema, type SchemaNode } from "./schema.js";
import { ByteCursor, bytesIn, countIn, listIn, numberIn, readStruct, type Struct, structIn } from "./thrift.js";

export interface RowGroup {
  readonly rows: number;
  /** The metadata of each chunk, still as bytes, for `chunkOf`. A chunk is one column's pages in one row group. */
  readonly chunks: Struct;
}

export interface Footer {
  readonly bytes: Uint8Array;
  readonly columns: readonly SchemaNode[];
  readonly groups: readonly RowGroup[];
  /** What the writer chose to add. */
  readonly metadata: ReadonlyMap<string, string>;
}

/** Where one column's pages are in one row group. */
export interface Chunk {
  readonly codec: string;
  readonly start: number;
  readonly end: number;
  /** The count of values, NULLs included. It is the count of rows, unless the column is a list's. */
  readonly values: number | undefined;
  readonly statistics: Struct | undefined;
  /** Where the statistics of its pages are, if it has them apart from the pages. */
  readonly index: { readonly start: number; readonly end: number } | undefined;
}

/**
 * The chunks' metadata is left unparsed: it is most of a footer, and a query needs little of it. It is field 1 of the
 * row groups, which are field 4.
 */
const CHUNKS_PATH = [4, 1];

const CODECS = ["UNCOMPRESSED", "SNAPPY", "GZIP", "LZO", "BROTLI", "LZ4", "ZSTD", "LZ4_RAW"];

function areSame(a: Uint8Array, b: Uint8Array): boolean {
  let bits = a.length ^ b.length;
  for (let at = 0; at < a.length; at++) bits |= a[at] ^ b[at];
  return bits === 0;
}

/** `known` is an earlier reading of the same file, which is not parsed again if it still holds. */
export async function readFooter(source: SeekableSource, known?: Footer): Promise<Footer> {
  const { size, name } = source;
  const tail = await readRange(source, Math.max(0, size - 8), size);
  if (hasMark(tail, "PARE", 4))
    throw new SinterError("UNSUPPORTED_FORMAT", "The Parquet file is encrypted. Decrypt it first.", { file: name });
  const length = hasMark(tail, "PAR1", 4) ? viewOf(tail).getUint32(0, true) : Infinity;
  if (length > size - 8) throw new Error("its footer is missing");
  const bytes = await readRange(source, size - 8 - length, size - 8);
  if (known && areSame(known.bytes, bytes)) return known;
  const [, , schema, rows, rowGroups, pairs] = readStruct(new ByteCursor(bytes), 0, CHUNKS_PATH);
  const groups = listIn(rowGroups).map((group) => ({
    rows: countIn(listIn(group)[3]),
    chunks: listIn(listIn(group)[1]),
  }));
  if (groups.reduce((sum, group) => sum + group.rows, 0) !== countIn(rows))
    throw new Error("its counts of rows disagree");
  const textIn = (pair: Struct[number], field: number): string =>
    new TextDecoder().decode(bytesIn(listIn(pair)[field]));
  const metadata = new Map(listIn(pairs).map((pair) => [textIn(pair, 1), textIn(pair, 2)]));
  return { bytes, columns: readSchema(listIn(schema), rebasesOf(metadata)), groups, metadata };
}

export function chunkOf({ chunks }: RowGroup, { leaf, nameBytes }: SchemaNode, fileSize: number): Chunk {
  const stored = bytesIn(chunks[leaf]);
  const [, otherFile, , metadata, , , indexStart, indexLength] = stored ? readStruct(new ByteCursor(stored)) : [];
  const fields = listIn(metadata);
  const name = bytesIn(listIn(fields[3]).at(-1));
  if (bytesIn(otherFile)?.length || !name || !areSame(name, nameBytes))
    throw new Error("a column is missing from a row group");
  const [data, dictionary] = [countIn(fields[9]), numberIn(fields[11])];
  const start = dictionary && (dictionary < data || !data) ? dictionary : data;
  if (start < 0 || start > fileSize) throw new Error("a column lies outside the file");
  const [from = 0, length = 0] = [numberIn(indexStart), numberIn(indexLength)];
  return {
    codec: CODECS[countIn(fields[4])] ?? `number ${fields[4]}`,
    start,
    end: Math.min(start + countIn(fields[7]), fileSize),
    values: numberIn(fields[5]),
    statistics: structIn(fields[12]),
    index: from > 0 && length > 0 && from + length <= fileSize ? { start: from, end: from + length } : undefined,
  };
}
