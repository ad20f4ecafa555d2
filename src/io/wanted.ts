// The columns that a plan asks of a table, and where they are in each file.
import { quoted, SinterError } from "../runtime/errors.js";
import { type Field, sameType, typeName } from "../runtime/types.js";
import type { Content, FileColumn, WantedColumn } from "./layout.js";
import type { Piece } from "./scan-pieces.js";
import { fileFields, finder, hasOpenColumns, type TableColumn } from "./schema.js";
import { conventionOf } from "./text/evidence.js";

/** How to read each of a plan's fields. A type other than the table's own is one that the user declared. */
export function wantedColumns(fields: readonly Field[], columns: readonly TableColumn[]): WantedColumn[] {
  const find = finder(columns);
  return fields.map((field) => {
    const { name, path, repeat, type, spelling } = field;
    const column: TableColumn | undefined = columns[find(field)];
    const origin = column && sameType(column.type, type) ? column.origin : "declared";
    const spelled = spelling?.use && column?.clues && { spelling, ...column.clues };
    return { name, path, repeat, type, origin, spelled };
  });
}

/** The columns under the file's own names, or undefined for those that it lacks. */
export function inFile({ layout }: Piece, wanted: readonly WantedColumn[]): (FileColumn | undefined)[] {
  const fields = fileFields(layout.content);
  const [find, findFolder] = [finder(fields), finder(layout.partition ?? [])];
  return wanted.map((column) => {
    const at = find(column);
    if (at < 0)
      return hasOpenColumns(layout.content) && findFolder(column) < 0 ? { ...column, position: at } : undefined;
    const { name, path, position = at } = fields[at];
    return { ...column, name, path, position };
  });
}

/** Throws if no file has a wanted column, or if its type cannot be read. */
export function checkColumns(pieces: readonly Piece[], wanted: readonly WantedColumn[]): void {
  const file = pieces[0].source.name;
  let missing = wanted;
  for (const piece of pieces) {
    if (missing.length === 0) break;
    const [found, findFolder] = [inFile(piece, missing), finder(piece.layout.partition ?? [])];
    missing = missing.filter((column, at) => !found[at] && findFolder(column) < 0);
  }
  if (missing.length > 0) {
    const names = fileFields(pieces[0].layout.content)
      .slice(0, 20)
      .map((field) => quoted(field.name));
    const reason = `There is no column ${quoted(missing[0].name)}. The file's columns include ${names.join(", ")}.`;
    throw new SinterError("COLUMN_NOT_FOUND", reason, { file });
  }
  for (const { name, type } of wanted) {
    if (type.kind !== "unsupported") continue;
    const reason = `Column ${quoted(name)} has the type ${typeName(type)}, which cannot be read. Leave it out of the query.`;
    throw new SinterError("UNSUPPORTED_DATATYPE", reason, { file });
  }
}

function isAmbiguous(content: Content, { type, position, spelled }: FileColumn): boolean {
  if (spelled) return spelled.spelling.convention === "ambiguous";
  const column = "columns" in content && content.columns[position];
  return column ? conventionOf(type, column.evidence, content.preferred) === "ambiguous" : false;
}

/** The wanted columns whose decimal mark or date order some file's sample left in doubt. */
export function ambiguousColumns(pieces: readonly Piece[], wanted: readonly WantedColumn[]): WantedColumn[] {
  const doubts = pieces.flatMap((piece) =>
    inFile(piece, wanted).flatMap((column, at) =>
      column && isAmbiguous(piece.layout.content, column) ? wanted[at] : [],
    ),
  );
  return [...new Set(doubts)];
}
