import { type DataType, type Field, STRING, VOID } from "../runtime/types.js";
import { commonType } from "./common-type.js";
import type { Lesson } from "./failures.js";
import { jsonColumn } from "./json/inspect.js";
import { type Content, type Layout, nameKey, type TextColumn } from "./layout.js";
import { parseScalarType, type ReadOptions } from "./options.js";
import { insistedOn, ORDERS, typeOf } from "./text/evidence.js";

export interface TableColumn extends Field {
  readonly origin: "declared" | "detected" | "unseen";
}

export function fileFields(content: Content): readonly Field[] {
  if ("fields" in content) return content.fields;
  return content.columns.map(({ name, evidence }) => ({
    name,
    type: typeOf(evidence, content.preferred),
    nullable: true,
  }));
}

/** Any key may turn up in JSON after the sample. Other formats list their columns. */
export const hasOpenColumns = ({ format }: Content): boolean => format === "json" || format === "jsonl";

/** The columns of all the files, matched by name, in the order first met. */
export function tableColumns(layouts: readonly Layout[], options: ReadOptions): TableColumn[] {
  const columns = new Map<string, TableColumn>();
  for (const { content } of layouts) {
    const fields = fileFields(content);
    const keys = new Set<string>();
    for (const { name, type, nullable } of fields) {
      // Names in one file that differ only in case stay apart.
      const key = keys.has(nameKey(name)) ? `\0${name}` : nameKey(name);
      const known = columns.get(key);
      const common = commonType(known?.type ?? VOID, type);
      const isUnseen = common.kind === "void" && ("columns" in content || known?.origin === "unseen");
      keys.add(key);
      columns.set(key, {
        name: known?.name ?? name,
        type: common,
        nullable: nullable || layouts.length > 1,
        origin: isUnseen ? "unseen" : "detected",
      });
    }
  }
  for (const [name, text] of Object.entries(options.types ?? {})) {
    const type = parseScalarType(text) as DataType;
    columns.set(nameKey(name), {
      name: columns.get(nameKey(name))?.name ?? name,
      type,
      nullable: true,
      origin: "declared",
    });
  }
  return [...columns.values()].map((column) => (column.origin === "unseen" ? { ...column, type: STRING } : column));
}

/** Lets a file whose dates could be either way round follow the other files, and the other columns, if they agree. */
export function sharingDateOrder(layouts: readonly Layout[]): Layout[] {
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

export function withEvidence(layout: Layout, lesson: Lesson & { kind: "column" }, options: ReadOptions): Layout {
  const { content } = layout;
  if (!("columns" in content)) return layout;
  const isKnown = content.columns.some(({ name }) => name === lesson.column);
  const columns = (isKnown ? content.columns : [...content.columns, jsonColumn(lesson.column, options)]).map(
    (column) => (column.name === lesson.column ? { ...column, evidence: column.evidence & lesson.evidence } : column),
  );
  return { ...layout, content: { ...content, columns } };
}

export function withKeys(layout: Layout, columns: readonly TextColumn[]): Layout {
  const { content } = layout;
  return "columns" in content
    ? { ...layout, content: { ...content, columns: [...content.columns, ...columns] } }
    : layout;
}
