import { pathKey } from "../runtime/tables/hidden.js";
import { type DataType, type Field, STRING, VOID } from "../runtime/types.js";
import { commonType } from "./common-type.js";
import type { SchemaChange } from "./failures.js";
import { jsonColumn } from "./json/inspect.js";
import {
  type Content,
  type FileField,
  type FileLayout,
  nameKey,
  type SpelledColumn,
  type TextColumn,
} from "./layout.js";
import { parseScalarType, type ReadOptions } from "./options.js";
import { type Partition, partitionType } from "./partitions.js";
import { ANY_TYPE, insistedOn, ORDERS, spelledOrder, spellingOf, typeOf } from "./text/evidence.js";

export interface TableColumn extends Field {
  readonly origin: "declared" | "detected" | "unseen";
  /** The evidence and preferred conventions from which its spelling was found. */
  readonly clues?: Omit<SpelledColumn, "spelling"> | undefined;
}

/** The columns of one file. The name of a pandas index is a hidden second name for the first column. */
export function fileFields(content: Content): readonly FileField[] {
  if ("fields" in content) return content.fields;
  const fields = content.columns.map(({ name, path, evidence }) => ({
    name,
    path,
    type: typeOf(evidence, content.preferred),
    nullable: true,
  }));
  const alias = content.format === "csv" ? content.indexName : undefined;
  return alias === undefined ? fields : [...fields, { ...fields[0], path: [alias], position: 0 }];
}

type Named = Pick<Field, "name" | "path" | "repeat">;

const looseKey = ({ name, path = [name] }: Named): string => pathKey(path);
const exactKey = ({ name, path = [name], repeat = 0 }: Named): string => [repeat, ...path].join("\0");

/** Sets each column's `repeat`: how many columns before it have the very same name. */
function numbered<Column extends Named>(columns: readonly Column[]): Column[] {
  const counts = new Map<string, number>();
  return columns.map((column) => {
    const key = exactKey({ ...column, repeat: 0 });
    const repeat = counts.get(key) ?? 0;
    counts.set(key, repeat + 1);
    return repeat > 0 ? { ...column, repeat } : column;
  });
}

/** Makes a function that finds a column among these: as it is spelt, or else in any letter case. -1 means none. */
export function finder(columns: readonly Named[]): (column: Named) => number {
  const entries = [...numbered(columns).entries()].reverse();
  const exact = new Map(entries.map(([at, column]) => [exactKey(column), at]));
  const loose = new Map(entries.map(([at, column]) => [looseKey(column), at]));
  return (column) => exact.get(exactKey(column)) ?? (column.repeat ? -1 : (loose.get(looseKey(column)) ?? -1));
}

/** Any key may turn up in JSON after the sample. Other formats list their columns. */
export const hasOpenColumns = ({ format }: Content): boolean => format === "json" || format === "jsonl";

/** Adds one more file's evidence to a column's. Undefined if any file is binary, as its strings have no spelling. */
function withClues(known: TableColumn | undefined, content: Content, at: number): TableColumn["clues"] {
  if (!("columns" in content) || (known && !known.clues)) return undefined;
  const evidence = (known?.clues?.evidence ?? ANY_TYPE) & content.columns[at].evidence;
  return { evidence, preferred: known?.clues?.preferred ?? content.preferred };
}

/** Adds the columns of the folders' names. A file that has a column of the same name keeps its own. */
function addPartitions(columns: Map<string, TableColumn>, layouts: readonly FileLayout[]): void {
  const folders = new Map<string, Partition[number][]>();
  for (const { content, partition = [] } of layouts) {
    const find = partition.length > 0 ? finder(fileFields(content)) : () => -1;
    for (const folder of partition.filter((own) => find(own) < 0)) {
      const key = nameKey(folder.name);
      if (!folders.has(key)) folders.set(key, []);
      folders.get(key)?.push(folder);
    }
  }
  for (const [key, own] of folders) {
    const known = columns.get(key);
    const { name } = known ?? own[0];
    const type = commonType(known?.type ?? VOID, partitionType([...new Set(own.flatMap(({ text }) => text ?? []))]));
    const path = !known && own.every(({ isHidden }) => isHidden) ? [name] : known?.path;
    columns.set(key, { name, path, type, nullable: true, origin: "detected" });
  }
}

/** The columns of all the files, matched by name, in the order first met. */
export function tableColumns(layouts: readonly FileLayout[], options: ReadOptions): TableColumn[] {
  const columns = new Map<string, TableColumn>();
  for (const { content } of layouts) {
    const keys = new Set<string>();
    for (const [at, field] of numbered(fileFields(content)).entries()) {
      // Names in one file that are the same, or differ only in case, stay apart.
      const key = keys.has(looseKey(field)) ? `\0${exactKey(field)}` : looseKey(field);
      const known = columns.get(key);
      const type = commonType(known?.type ?? VOID, field.type);
      const isUnseen = type.kind === "void" && ("columns" in content || known?.origin === "unseen");
      keys.add(key);
      columns.set(key, {
        name: known?.name ?? field.name,
        path: known ? field.path && known.path : field.path,
        type,
        nullable: field.nullable || layouts.length > 1,
        origin: isUnseen ? "unseen" : "detected",
        clues: withClues(known, content, field.position ?? at),
      });
    }
  }
  addPartitions(columns, layouts);
  for (const [name, text] of Object.entries(options.types ?? {})) {
    const nested = pathKey(name.split("."));
    const key = !columns.has(nameKey(name)) && columns.has(nested) ? nested : nameKey(name);
    const known = columns.get(key);
    const type = parseScalarType(text) as DataType;
    columns.set(key, { name: known?.name ?? name, path: known?.path, type, nullable: true, origin: "declared" });
  }
  const order = spelledOrder([...columns.values()].flatMap(({ clues }) => clues?.evidence ?? []));
  return [...columns.values()].map((column) => {
    if (column.origin === "unseen") return { ...column, type: STRING };
    if (!column.clues || column.type.kind !== "string") return column;
    const { evidence, preferred } = column.clues;
    const clues = { evidence, preferred: preferred & ORDERS ? preferred : preferred | order };
    return { ...column, clues, spelling: spellingOf(evidence, clues.preferred) };
  });
}

/** Lets a file whose dates could be either way round follow the other files, and the other columns, if they agree. */
export function sharingDateOrder(layouts: readonly FileLayout[]): FileLayout[] {
  const evidences = layouts.flatMap(({ content }) =>
    "columns" in content ? content.columns.map((c) => c.evidence) : [],
  );
  const order = insistedOn(evidences, ORDERS);
  return layouts.map((layout) => {
    const { content } = layout;
    if (!("columns" in content) || content.preferred & ORDERS || order === ORDERS) return layout;
    return { ...layout, content: { ...content, preferred: content.preferred | order } };
  });
}

export function withEvidence(
  layout: FileLayout,
  change: SchemaChange & { kind: "column" },
  options: ReadOptions,
): FileLayout {
  const { content } = layout;
  if (!("columns" in content)) return layout;
  const isKnown = content.columns.some(({ name }) => name === change.column);
  const columns = (isKnown ? content.columns : [...content.columns, jsonColumn(change.column, options)]).map(
    (column) => (column.name === change.column ? { ...column, evidence: column.evidence & change.evidence } : column),
  );
  return { ...layout, content: { ...content, columns } };
}

export function withKeys(layout: FileLayout, columns: readonly TextColumn[]): FileLayout {
  const { content } = layout;
  return "columns" in content
    ? { ...layout, content: { ...content, columns: [...content.columns, ...columns] } }
    : layout;
}

export function withSums(layout: FileLayout): FileLayout {
  const { content } = layout;
  if (content.format !== "csv") return layout;
  return { ...layout, content: { ...content, report: { ...content.report, search: "sums" } } };
}
