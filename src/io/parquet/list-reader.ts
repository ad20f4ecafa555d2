import { buildColumn } from "../../runtime/columns/builder.js";
import { type Column, valueAt } from "../../runtime/columns/column.js";
import type { Value } from "../../runtime/types.js";
import { ColumnReader, type ListLevels, type OpenFile } from "./column-reader.js";
import { chunkOf, type RowGroup } from "./footer.js";
import type { SchemaNode } from "./schema.js";
import type { Bounds } from "./statistics.js";

/** Reads a list of scalars as `ColumnReader` does a column. A row may span pages, so every page is decoded. */
export class ListReader {
  /** The rows that are whole. */
  start = 0;
  end = 0;
  /** Statistics are of the elements, and say nothing of the lists. */
  readonly bounds: Bounds = { low: null, high: null, isAllNull: false };
  readonly #list: NonNullable<SchemaNode["list"]>;
  readonly #elements: ColumnReader;
  /** The rows from `start` on. */
  #rows: (Value[] | null)[] = [];
  #values = 0;

  constructor(
    private readonly file: OpenFile,
    readonly node: SchemaNode,
  ) {
    this.#list = node.list as NonNullable<SchemaNode["list"]>;
    const { element } = this.#list;
    this.#elements = new ColumnReader(file, element, element.type.kind === "void" ? "presence" : "values", false, true);
  }

  boundsIn(): Bounds {
    return this.bounds;
  }

  async open(group: RowGroup): Promise<void> {
    await this.#elements.open(group);
    this.#values = chunkOf(group, this.#list.element, this.file.size).values ?? 0;
    this.#rows = [];
    this.start = 0;
    this.end = 0;
  }

  async seek(row: number): Promise<void> {
    const elements = this.#elements;
    while (this.end <= row) {
      if (elements.end >= this.#values) throw new Error("a list has fewer rows than its row group");
      const rows = this.#rows.slice(this.end - this.start);
      await elements.seek(elements.end);
      const column = await elements.read(elements.start, elements.end);
      const { repeats, levels } = elements.listLevels as ListLevels;
      const { level } = this.#list;
      for (let at = 0; at < levels.length; at++) {
        if (repeats[at] === 0) rows.push(levels[at] < level - 1 ? null : []);
        const last = rows[rows.length - 1];
        if (repeats[at] !== 0 && !last) throw new Error("an element has no list");
        if (levels[at] >= level) last?.push(valueAt(column, at));
      }
      this.#rows = rows;
      this.start = this.end;
      this.end += Math.max(0, rows.length - (elements.end < this.#values ? 1 : 0));
    }
  }

  async read(start: number, end: number): Promise<Column> {
    return buildColumn(this.node.type, end - start, (row) => this.#rows[start - this.start + row]);
  }
}
