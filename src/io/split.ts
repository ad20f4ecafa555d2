import { damaged } from "./failures.js";
import { decodedSource, formatOf } from "./inspect.js";
import type { ByteRange, FileLayout } from "./layout.js";
import type { ScanOptions } from "./options.js";
import { type Piece, storedBytes } from "./scan-pieces.js";
import type { TableColumn } from "./schema.js";

/** A share of a table for one thread, as plain data. */
export interface TablePart {
  readonly pieces: readonly {
    readonly path: string;
    readonly size: number;
    readonly layout: FileLayout;
    readonly range: ByteRange | undefined;
  }[];
  readonly columns: readonly TableColumn[];
  readonly options: ScanOptions;
  /** What its scan will report as the total. */
  readonly bytes: number;
}

async function cutFile(piece: Piece, offsets: readonly number[]): Promise<Piece[]> {
  const { layout } = piece;
  const source = decodedSource(piece.source, layout);
  if (source.size === undefined || offsets.length === 0) return [piece];
  const { content } = layout;
  const cuts = await (await formatOf(content.format)).cuts(source, content, offsets).catch((cause) => {
    throw damaged(source.name, content.format, cause);
  });
  const edges = [...new Set([0, ...cuts, source.size])].sort((a, b) => a - b);
  return edges.length < 3 ? [piece] : edges.slice(1).map((end, at) => ({ ...piece, range: { start: edges[at], end } }));
}

/** At most `count` runs of pieces of about equal size, in file order. Files named in `whole` are not cut. */
export async function splitFiles(
  files: readonly Piece[],
  count: number,
  whole: ReadonlySet<string>,
): Promise<Piece[][]> {
  const share = Math.max(1, files.reduce((sum, file) => sum + (storedBytes(file) ?? 0), 0) / count);
  const parts: Piece[][] = Array.from({ length: count }, () => []);
  let position = 0;
  for (const file of files) {
    const offsets = parts
      .map((_, index) => Math.floor(index * share) - position)
      .filter((offset) => offset > 0 && offset < (file.source.size ?? 0) && !whole.has(file.source.name));
    for (const piece of await cutFile(file, offsets)) {
      const size = storedBytes(piece) ?? 0;
      parts[Math.min(count - 1, Math.floor((position + size / 2) / share))].push(piece);
      position += size;
    }
  }
  return parts.filter((part) => part.length > 0);
}
