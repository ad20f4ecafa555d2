import type { Batch } from "../runtime/columns/column.js";
import { type Column, makeColumn, valueAt } from "../runtime/columns/column.js";
import { quoted, SinterError } from "../runtime/errors.js";
import { timeConverter, withTimesAs } from "../runtime/tables/local-times.js";
import type { ScanCounts, ScanHints, ScanRequest } from "../runtime/tables/request.js";
import { type DataType, isNumeric, STRING, sameType, type Value, VOID } from "../runtime/types.js";
import type { Finding } from "../runtime/warnings.js";
import type { ByteSource } from "./bytes/source.js";
import { convertColumn } from "./convert-column.js";
import { hintsInFile } from "./file-hints.js";
import { decodedSource, formatOf } from "./inspect.js";
import type { ByteRange, FileColumn, FileLayout, FileScan, WantedColumn } from "./layout.js";
import type { ScanOptions } from "./options.js";
import { constantColumns, mayPass } from "./partitions.js";
import { fileFields, finder } from "./schema.js";
import { ambiguityOf } from "./text/spelling-check.js";
import { inFile } from "./wanted.js";

/** A file, or a range of one. */
export interface Piece {
  readonly source: ByteSource;
  readonly layout: FileLayout;
  readonly range?: ByteRange | undefined;
}

export const storedBytes = ({ source, range }: Piece): number | undefined =>
  range ? range.end - range.start : source.size;

/** Adds a file to `counts` when its scan ends. Parquet has counted its own bytes. Other formats read `taken`. */
function countFile(counts: ScanCounts, before: ScanCounts, isParquet: boolean, taken: number, size = taken): void {
  if (!isParquet) counts.bytes.read += taken;
  counts.bytes.skipped += Math.max(size - (counts.bytes.read - before.bytes.read), 0);
  counts.files[isParquet && counts["row groups"].read === before["row groups"].read ? "skipped" : "read"]++;
}

/** Calls `onBytes` as bytes arrive. A `Watch` would miss the last chunk of a scan that ends early. */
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

/** For each column that the file lacks: the value that its folder gives it, or else NULL. */
function constantsOf({ source, layout }: Piece, wanted: readonly WantedColumn[], present: readonly unknown[]) {
  const { partition = [] } = layout;
  const find = finder(partition);
  return wanted.map((column, at): Value | undefined => {
    if (present[at]) return undefined;
    const text = partition[find(column)]?.text ?? null;
    return text === null ? null : valueAt(convertColumn(makeColumn(STRING, [text]), 1, column, source.name), 0);
  });
}

/** The warnings that inspecting the file left for a query of these columns. */
function doubtsOf({ source, layout: { content } }: Piece, columns: readonly FileColumn[]): Finding[] {
  const ofColumns = columns.flatMap(({ name, position, origin, spelled }): Finding | [] => {
    if ("fields" in content) return (origin !== "declared" && content.fields[position].caution) || [];
    if (spelled?.spelling.convention !== "ambiguous") return [];
    const [code, doubt] = ambiguityOf(!isNumeric(spelled.spelling.type));
    return { code, reason: `Column ${quoted(name)} is ordered as text, as its values ${doubt}.` };
  });
  return [...("columns" in content ? content.findings : []), ...ofColumns].map((own) => ({
    ...own,
    file: source.name,
  }));
}

/**
 * One piece's batches, with the wanted columns in their order and types. Undefined if the filter rules the file out.
 */
async function openPiece(
  piece: Piece,
  wanted: readonly WantedColumn[],
  hints: ScanHints | undefined,
  scan: Omit<FileScan, "columns" | "hints">,
): Promise<AsyncIterable<Batch> | undefined> {
  const { source, layout } = piece;
  const { content, partition = [], failure } = layout;
  const present = inFile(piece, wanted);
  const constants = constantsOf(piece, wanted, present);
  scan.findings.push(...(layout.findings ?? []));
  if (hints && partition.length > 0) {
    const find = finder(partition);
    const known = constants.map((value, at) => (find(wanted[at]) < 0 ? undefined : value));
    if (
      !mayPass(
        hints,
        known,
        wanted.map(({ type }) => type),
      )
    )
      return undefined;
  }
  if (failure) throw new SinterError(failure.code, failure.reason, failure);

  // A column that is asked for twice is read once.
  const keyOf = ({ position, name }: FileColumn): number | string => (position < 0 ? name : position);
  const columns = [...new Map(present.flatMap((column) => (column ? [[keyOf(column), column]] : []))).values()];
  const places = new Map(columns.map((column, at) => [keyOf(column), at]));
  const placed = present.map((column) => column && places.get(keyOf(column)));
  const stored = fileFields(content);
  const storedType = ({ position }: FileColumn): DataType => stored[position]?.type ?? VOID;
  const isAsStored = (column: FileColumn): boolean =>
    sameType(storedType(column), column.type) && !timeConverter(storedType(column), column.type);
  const asStored = present.map((column, at) => (column && isAsStored(column) ? placed[at] : undefined));
  /** Converts a column to the wanted type. Readers of text already give that, but the others give the stored type. */
  const conform = (read: Column, length: number, column: FileColumn): Column =>
    convertColumn(
      "fields" in content ? withTimesAs(read, storedType(column), column.type) : read,
      length,
      column,
      source.name,
    );
  const fillers = wanted.map(({ type }, at) => constantColumns(type, constants[at] ?? null));
  const format = await formatOf(content.format);
  scan.findings.push(...doubtsOf(piece, columns));
  const own = { ...scan, columns, hints: hintsInFile(hints, asStored, columns.length) };
  async function* batches(): AsyncGenerator<Batch> {
    for await (const { length, columns: read } of format.scan(decodedSource(source, layout), content, own)) {
      scan.watch.signal?.throwIfAborted();
      const arranged = present.map((column, at) =>
        column ? conform(read[placed[at] as number], length, column) : fillers[at](length),
      );
      yield { length, columns: arranged };
    }
  }
  return batches();
}

/** Undefined if one of them is a stream. */
export function totalBytes(pieces: readonly Piece[]): number | undefined {
  const sizes = pieces.map(storedBytes);
  return sizes.includes(undefined) ? undefined : (sizes as number[]).reduce((sum, size) => sum + size, 0);
}

/** Reads the pieces in order. A column that a file lacks is NULL there. */
export async function* scanPieces(
  pieces: readonly Piece[],
  wanted: readonly WantedColumn[],
  options: ScanOptions,
  { hints, counts, findings = [], signal, onProgress }: Omit<ScanRequest, "fields">,
  settling = false,
): AsyncGenerator<Batch> {
  const sizes = pieces.map(storedBytes);
  const total = totalBytes(pieces);
  const countSkipped = (size = 0): void => {
    if (!counts) return;
    counts.files.skipped++;
    counts.bytes.skipped += size;
  };
  let [done, begun] = [0, 0];
  try {
    for (const [index, piece] of pieces.entries()) {
      signal?.throwIfAborted();
      begun++;
      const { layout, range } = piece;
      let [reached, arrived] = [0, 0];
      const watch = (position: number): void => {
        reached = position;
        signal?.throwIfAborted();
        onProgress?.({ done: done + position - (range?.start ?? 0), total });
      };
      const onBytes = (length: number): void => {
        arrived += length;
      };
      const source = counts && "columns" in layout.content ? metered(piece.source, onBytes) : piece.source;
      const scan = { counts, findings, options, range, watch: Object.assign(watch, { signal }), settling };
      const batches = await openPiece({ ...piece, source }, wanted, hints, scan);
      const before = counts && structuredClone(counts);
      if (!batches) countSkipped(sizes[index]);
      else {
        try {
          yield* batches;
          arrived = sizes[index] ?? arrived;
        } finally {
          const taken = Math.max(arrived, reached - (range?.start ?? 0));
          if (counts && before) countFile(counts, before, layout.content.format === "parquet", taken, sizes[index]);
        }
      }
      done += sizes[index] ?? 0;
    }
  } catch (error) {
    // On its way through a decoder, the reason for stopping may have been taken for damage.
    signal?.throwIfAborted();
    throw error;
  } finally {
    // A LIMIT may end the scan before these.
    for (const size of sizes.slice(begun)) countSkipped(size);
  }
  if (total !== undefined) onProgress?.({ done: total, total });
}
