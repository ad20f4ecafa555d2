import { type FileMetaData, parquetMetadataAsync, parquetSchema, type RowGroup, type SchemaTree } from "hyparquet";
import { type Batch, makeColumn, sliceBatch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import { type SeekableSource, seekable } from "../bytes/seekable.js";
import { hasMark, readRange } from "../bytes/source.js";
import { damaged } from "../failures.js";
import { BATCH_ROWS, type BinaryContent, type Format, nearest } from "../layout.js";
import { decompressorFor } from "./codecs.js";
import { readPages } from "./pages.js";
import { fieldOf } from "./schema.js";

async function readMetadata(source: SeekableSource): Promise<FileMetaData> {
  const { size, name } = source;
  if (hasMark(await readRange(source, Math.max(0, size - 4), size), "PARE")) {
    throw new SinterError("UNSUPPORTED_FORMAT", "The Parquet file is encrypted. Decrypt it first.", { file: name });
  }
  const slice = async (start: number, end = size): Promise<ArrayBuffer> => (await readRange(source, start, end)).buffer;
  const metadata = await parquetMetadataAsync(
    { byteLength: size, slice },
    { geoparquet: false, initialFetchSize: 1 << 16 },
  );
  const rows = metadata.row_groups.map((group) => group.num_rows);
  if (rows.some((count) => count < 0n) || rows.reduce((sum, count) => sum + count, 0n) !== metadata.num_rows) {
    throw new Error("its counts of rows disagree");
  }
  if (metadata.schema.some(({ name }) => typeof name !== "string")) throw new Error("a column has no name");
  return metadata;
}

/** Where each row group would begin if the file's bytes were shared evenly among its rows, and then the file's end. */
function groupEdges({ row_groups: groups, num_rows: total }: FileMetaData, size: number): number[] {
  let rows = 0n;
  const ends = groups.map((group) => {
    rows += group.num_rows;
    return total === 0n ? 0 : Number((rows * BigInt(size)) / total);
  });
  return [0, ...ends];
}

async function openColumn(source: SeekableSource, group: RowGroup, node: SchemaTree): Promise<Iterator<Batch, void>> {
  const { element } = node;
  const { type } = fieldOf(node);
  const rows = Number(group.num_rows);
  if (type.kind === "void") {
    return [
      { length: rows, columns: [makeColumn(type, new Uint8Array(rows), new Uint8Array((rows + 7) >> 3))] },
    ].values();
  }
  const chunk = group.columns.find(({ meta_data }) => meta_data?.path_in_schema[0] === element.name);
  if (!chunk?.meta_data || chunk.file_path || type.kind === "unsupported") {
    throw new Error("a column is missing from a row group");
  }
  const {
    dictionary_page_offset: dictionary,
    data_page_offset: data,
    total_compressed_size: size,
    codec,
  } = chunk.meta_data;
  const start = Number(dictionary && (dictionary < data || !data) ? dictionary : data);
  if (!(start >= 0 && size >= 0n)) throw new Error("a column lies outside the file");
  const bytes = await readRange(source, start, start + Number(size));
  return readPages({ bytes, rows, element, type, decompress: await decompressorFor(codec) });
}

/** Cuts a batch wherever any column's page ends, so that no value is copied. */
function* alignPages(columns: readonly Iterator<Batch, void>[], rows: number): Generator<Batch> {
  const cursors = columns.map((pages) => ({ pages, page: { length: 0, columns: [] } as Batch, used: 0 }));
  for (let missing = rows; missing > 0; ) {
    let length = Math.min(missing, BATCH_ROWS);
    for (const cursor of cursors) {
      if (cursor.used === cursor.page.length) Object.assign(cursor, { page: cursor.pages.next().value, used: 0 });
      length = Math.min(length, cursor.page.length - cursor.used);
    }
    yield { length, columns: cursors.map(({ page, used }) => sliceBatch(page, used, used + length).columns[0]) };
    for (const cursor of cursors) cursor.used += length;
    missing -= length;
  }
}

export const parquet: Format<BinaryContent> = {
  async inspect(source) {
    try {
      return {
        format: "parquet",
        hasFooter: true,
        fields: parquetSchema(await readMetadata(await seekable(source))).children.map(fieldOf),
      };
    } catch (cause) {
      throw damaged(source.name, "Parquet", cause);
    }
  },

  async *scan(stored, _content, { columns, range, watch }) {
    try {
      const source = await seekable(stored, watch);
      const metadata = await readMetadata(source);
      const nodes = new Map(parquetSchema(metadata).children.map((node) => [node.element.name, node]));
      const edges = groupEdges(metadata, source.size);
      for (const [index, group] of metadata.row_groups.entries()) {
        if (group.num_rows === 0n || (range && (edges[index] < range.start || edges[index] >= range.end))) continue;
        const opened = [];
        for (const { name } of columns) opened.push(await openColumn(source, group, nodes.get(name) as SchemaTree));
        yield* alignPages(opened, Number(group.num_rows));
        if (source === stored) watch(edges[index + 1]);
      }
    } catch (cause) {
      throw damaged(stored.name, "Parquet", cause);
    }
  },

  async cuts(stored, _content, offsets) {
    const source = await seekable(stored);
    return nearest(groupEdges(await readMetadata(source), source.size), offsets);
  },
};
