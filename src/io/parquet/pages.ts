// Any page, in JavaScript.
import { type Column, dictionaryColumn, makeColumn, rowCount, withRows } from "../../runtime/columns/column.js";
import { gatherColumn } from "../../runtime/columns/gather.js";
import type { PageBytes } from "./chunk-bytes.js";
import { readValues } from "./encodings.js";
import { isAllOnes, readHybrid } from "./hybrid.js";
import type { SchemaNode } from "./schema.js";
import { storedColumn } from "./values.js";

export interface Page extends PageBytes {
  readonly rows: number;
  readonly encoding: string;
  /** Present if the page holds codes. */
  readonly dictionary: Column | undefined;
  /** Whether to deliver those, and not the entries that they stand for. */
  readonly keepsCodes: boolean;
}

interface Presence {
  readonly validity: Uint8Array;
  /** For each row, the position of its value among those stored; 0 for NULL. */
  readonly positions: Int32Array;
  readonly count: number;
}

/** Undefined if no row is NULL. */
function presenceOf({ levels: stored, rows }: Page): Presence | undefined {
  if (!stored || isAllOnes(stored, rows)) return undefined;
  const levels = readHybrid(stored, 1, rows);
  const validity = new Uint8Array((rows + 7) >> 3);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const level = levels[row];
    if (level > 1) throw new Error("a definition level is out of range");
    validity[row >> 3] |= level << (row & 7);
    levels[row] = count & -level;
    count += level;
  }
  return count < rows ? { validity, positions: levels, count } : undefined;
}

/** A column that says only which rows are NULL. */
export function blankColumn({ type }: SchemaNode, rows: number, validity: Uint8Array | null): Column {
  const zeros = new Uint8Array(rows);
  return type.kind === "string"
    ? dictionaryColumn(zeros, validity, makeColumn(type, [""]))
    : makeColumn(type, zeros, validity);
}

export const decodePresence = (page: Page, node: SchemaNode): Column =>
  blankColumn(node, page.rows, presenceOf(page)?.validity ?? null);

function lookUp({ values, keepsCodes }: Page, count: number, dictionary: Column): Column {
  const codes = readHybrid(values.subarray(1), values[0], count);
  const size = rowCount(dictionary);
  for (let row = 0; row < count; row++)
    if (codes[row] >>> 0 >= size) throw new Error("a dictionary index is out of range");
  return keepsCodes ? dictionaryColumn(codes, null, dictionary) : gatherColumn(dictionary, codes);
}

export function decodePage(page: Page, node: SchemaNode): Column {
  const { rows, encoding, values, dictionary } = page;
  const presence = presenceOf(page);
  const count = presence?.count ?? rows;
  if (presence && count === 0) return blankColumn(node, rows, presence.validity);
  if (encoding === "DICTIONARY" && !dictionary) throw new Error("a dictionary page is missing");
  const column = dictionary
    ? lookUp(page, count, dictionary)
    : storedColumn(readValues(values, count, encoding, node), node);
  return presence ? withRows(column, gatherColumn(column, presence.positions).values, presence.validity) : column;
}
