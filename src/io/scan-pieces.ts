import { buildColumn } from "../runtime/columns/builder.js";
import type { Batch } from "../runtime/columns/column.js";
import { quoted, SinterError } from "../runtime/errors.js";
import type { ScanCounts, ScanRequest } from "../runtime/tables/request.js";
import { type Field, sameType, typeName, VOID } from "../runtime/types.js";
import type { ByteSource } from "./bytes/source.js";
import { convertColumn } from "./convert-column.js";
import { hintsInFile } from "./file-hints.js";
import { decodedSource, formatOf } from "./inspect.js";
import { type ByteRange, type Content, type Layout, nameKey, type WantedColumn } from "./layout.js";
import type { ScanOptions } from "./options.js";
import { fileFields, hasOpenColumns, type TableColumn } from "./schema.js";
import { conventionOf } from "./text/evidence.js";

/** A file, or a range of one. */
export interface Piece {
  readonly source: ByteSource;
  readonly layout: Layout;
  readonly range?: ByteRange | undefined;
}

const byName = <T extends { readonly name: string }>(items: readonly T[]): ((name: string) => T | undefined) => {
  const exact = new Map(items.map((item) => [item.name, item]));
  const loose = new Map(items.map((item) => [nameKey(item.name), item]));
  return (name) => exact.get(name) ?? loose.get(nameKey(name));
};

/** A type other than the table's own is one that the user declared. */
export function wantedColumns(fields: readonly Field[], columns: readonly TableColumn[]): WantedColumn[] {
  const find = byName(columns);
  return fields.map(({ name, type }) => {
    const column = find(name);
    return { name, type, origin: column && sameType(column.type, type) ? column.origin : "declared" };
  });
}

/** The columns under the file's own names, or undefined for those that it lacks. */
function inFile(content: Content, wanted: readonly WantedColumn[]): (WantedColumn | undefined)[] {
  const find = byName(fileFields(content));
  return wanted.map((column) => {
    const name = find(column.name)?.name ?? (hasOpenColumns(content) ? column.name : undefined);
    return name === undefined ? undefined : { ...column, name };
  });
}

export function checkColumns(pieces: readonly Piece[], wanted: readonly WantedColumn[]): void {
  const found = pieces.map(({ layout }) => inFile(layout.content, wanted));
  const file = pieces[0].source.name;
  for (const [index, { name, type }] of wanted.entries()) {
    if (!found.some((columns) => columns[index])) {
      const names = fileFields(pieces[0].layout.content)
        .slice(0, 20)
        .map((field) => quoted(field.name));
      const reason = `There is no column ${quoted(name)}. The file's columns include ${names.join(", ")}.`;
      throw new SinterError("COLUMN_NOT_FOUND", reason, { file });
    }
    if (type.kind === "unsupported") {
      const reason = `Column ${quoted(name)} has the type ${typeName(type)}, which cannot be read. Leave it out of the query.`;
      throw new SinterError("UNSUPPORTED_DATATYPE", reason, { file });
    }
  }
}

/** The wanted columns whose decimal mark or date order some file's sample left in doubt. */
export function ambiguousColumns(pieces: readonly Piece[], wanted: readonly WantedColumn[]): WantedColumn[] {
  const doubts = pieces.map(({ layout: { content } }) => {
    if (!("columns" in content)) return [];
    const find = byName(content.columns);
    return wanted.filter(({ name, type }) => {
      const column = find(name);
      return column && conventionOf(type, column.evidence, content.preferred) === "ambiguous";
    });
  });
  return [...new Set(doubts.flat())];
}

export const storedBytes = ({ source, range }: Piece): number | undefined =>
  range ? range.end - range.start : source.size;

/** Counts a file as it is left. Parquet has counted its own bytes; of another format, `taken` were read. */
function countFile(counts: ScanCounts, before: ScanCounts, isParquet: boolean, taken: number, size = taken): void {
  if (!isParquet) counts.bytes.read += taken;
  counts.bytes.skipped += Math.max(size - (counts.bytes.read - before.bytes.read), 0);
  counts.files[isParquet && counts["row groups"].read === before["row groups"].read ? "skipped" : "read"]++;
}

/** Tells of bytes as they arrive. A `Watch` hears only of those that were used to their end. */
function metered(source: ByteSource, onBytes: (length: number) => void): ByteSource {
  const open = source.open?.bind(source);
  return {
    ...source,
    async *chunks(...range) {
      for await (const chunk of source.chunks(...range)) {
        onBytes(chunk.length);
        yield chunk;
      }
    },
    ...(open && {
      open() {
        const reader = open();
        return {
          read(target, position) {
            onBytes(target.length);
            return reader.read(target, position);
          },
          close: () => reader.close(),
        };
      },
    }),
  };
}

/** Reads the pieces in order. A column that a file lacks is NULL there. */
export async function* scanPieces(
  pieces: readonly Piece[],
  wanted: readonly WantedColumn[],
  options: ScanOptions,
  { hints, counts, signal, onProgress }: Omit<ScanRequest, "fields">,
  settling = false,
): AsyncGenerator<Batch> {
  const sizes = pieces.map(storedBytes);
  const total = sizes.includes(undefined) ? undefined : (sizes as number[]).reduce((sum, size) => sum + size, 0);
  let [done, begun] = [0, 0];
  try {
    for (const [index, { source, layout, range }] of pieces.entries()) {
      signal?.throwIfAborted();
      begun++;
      let [reached, arrived] = [0, 0];
      const watch = (position: number): void => {
        reached = position;
        signal?.throwIfAborted();
        onProgress?.({ done: done + position - (range?.start ?? 0), total });
      };
      const present = inFile(layout.content, wanted);
      // A column that is asked for twice is read once.
      const columns = [...new Map(present.flatMap((column) => (column ? [[column.name, column]] : []))).values()];
      const positions = new Map(columns.map(({ name }, position) => [name, position]));
      const format = await formatOf(layout.content.format);
      const stored = byName(fileFields(layout.content));
      const asStored = present.map((column) =>
        column && sameType(stored(column.name)?.type ?? VOID, column.type) ? positions.get(column.name) : undefined,
      );
      const before = counts && structuredClone(counts);
      const scan = {
        columns,
        hints: hintsInFile(hints, asStored, columns.length),
        counts,
        options,
        range,
        watch: Object.assign(watch, { signal }),
        settling,
      };
      const isMetered = counts && "columns" in layout.content;
      const input = decodedSource(
        isMetered
          ? metered(source, (length) => {
              arrived += length;
            })
          : source,
        layout,
      );
      try {
        for await (const { length, columns: read } of format.scan(input, layout.content, scan)) {
          signal?.throwIfAborted();
          const arranged = present.map((column, position) =>
            column
              ? convertColumn(read[positions.get(column.name) as number], length, column, source.name)
              : buildColumn(wanted[position].type, length, () => null),
          );
          yield { length, columns: arranged };
        }
        arrived = sizes[index] ?? arrived;
      } finally {
        const taken = Math.max(arrived, reached - (range?.start ?? 0));
        if (counts && before) countFile(counts, before, layout.content.format === "parquet", taken, sizes[index]);
      }
      done += sizes[index] ?? 0;
    }
  } catch (error) {
    // On its way through a decoder, the reason for stopping may have been taken for damage.
    signal?.throwIfAborted();
    throw error;
  } finally {
    // A LIMIT may end the scan before these.
    if (counts) {
      counts.files.skipped += pieces.length - begun;
      for (const size of sizes.slice(begun)) counts.bytes.skipped += size ?? 0;
    }
  }
  if (total !== undefined) onProgress?.({ done: total, total });
}
