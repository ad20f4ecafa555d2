import { typeName } from "../runtime/types.js";
import type { Content } from "./layout.js";
import type { ReadOptions } from "./options.js";
import type { Piece } from "./scan-pieces.js";
import type { TableColumn } from "./schema.js";
import { conventionOf, typeOf } from "./text/evidence.js";

/** What was detected in a file, under the names of the options that override it. Absent where it does not apply. */
export interface FileDescription extends Pick<ReadOptions, "encoding" | "delimiter" | "quoting" | "header" | "skip"> {
  readonly file: string;
  readonly bytes: number | undefined;
  readonly format: Content["format"];
  readonly gzip: boolean;
  /** ".", "," or "ambiguous"; several, joined by " and ", if columns differ. */
  readonly decimal?: string | undefined;
  /** "dmy", "mdy" or "ambiguous", likewise. */
  readonly dateOrder?: string | undefined;
}

export interface ColumnDescription {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  /** Whether `*` leaves it out, as it does a nested field. */
  readonly hidden?: true | undefined;
  /** The type to declare, for a string column whose values are numbers or dates. */
  readonly suggested?: string | undefined;
}

export interface Description {
  readonly columns: readonly ColumnDescription[];
  readonly files: readonly FileDescription[];
}

function describeFile({ source, layout: { gzip, encoding, content } }: Piece): FileDescription {
  const basics = { file: source.name, bytes: source.size, format: content.format, gzip };
  if (!("columns" in content)) return basics;
  const conventions = (kinds: RegExp): string | undefined => {
    const found = content.columns.map(({ evidence }) => {
      const type = typeOf(evidence, content.preferred);
      return kinds.test(type.kind) ? conventionOf(type, evidence, content.preferred) : "any";
    });
    return [...new Set(found)].filter((convention) => convention !== "any").join(" and ") || undefined;
  };
  const text = {
    ...basics,
    encoding,
    decimal: conventions(/bigint|double|decimal/),
    dateOrder: conventions(/date|time/),
  };
  if (content.format !== "csv") return text;
  const { dialect, header, skip } = content;
  return { ...text, delimiter: dialect.delimiter, quoting: dialect.quoting, header, skip };
}

export const describe = (pieces: readonly Piece[], columns: readonly TableColumn[]): Description => ({
  columns: columns.map(({ name, type, nullable, path, spelling }) => ({
    name: path?.join(".") ?? name,
    type: typeName(type),
    nullable,
    hidden: path && true,
    suggested: spelling && spelling.type.kind !== "array" ? typeName(spelling.type) : undefined,
  })),
  files: pieces.map(describeFile),
});
