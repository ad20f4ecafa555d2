import { quoted, SinterError } from "../../runtime/errors.js";
import { wrongEncoding } from "../bytes/encoding.js";
import { nameKey } from "../layout.js";
import { option, type ReadOptions } from "../options.js";
import { ANY_TYPE, evidenceOf, isNullWord, isPlaceholder, isSurelyText, isTyped } from "../text/evidence.js";
import { composed } from "../text/text-cells.js";
import { type SampleRecord, usualWidth } from "./records.js";

const ROWS_TO_COMPARE = 200;
const MOST_HEADER_ROWS = 8;

/** Whether the cells are all numbers, all dates or all booleans, NULLs aside. */
function areTyped(cells: readonly string[], options: ReadOptions): boolean {
  let evidence = ANY_TYPE;
  for (const cell of cells) if (!isSurelyText(evidence)) evidence &= evidenceOf(cell.trim(), options);
  return isTyped(evidence);
}

const filled = ({ cells }: SampleRecord): string[] => cells.filter((cell) => cell.trim() !== "");

export const usedWidth = ({ cells }: SampleRecord): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** pandas writes a Series under a blank name and its own. A title in the second column has the real names below it. */
function isSeriesHeader(
  { cells }: SampleRecord,
  [next, ...rest]: readonly SampleRecord[],
  options: ReadOptions,
): boolean {
  if (cells.length !== 2 || cells[0] !== "" || !next) return false;
  return typedColumns(next, rest, options).every(([cell]) => isNullWord(cell, options) || areTyped([cell], options));
}

/** R writes no name above its column of row names, which are all different. */
export function lacksFirstName([header, ...below]: readonly SampleRecord[], options: ReadOptions): boolean {
  const rows = below.slice(0, ROWS_TO_COMPARE);
  const width = header.cells.length + 1;
  if (
    rows.length === 0 ||
    !rows.every(({ cells }) => cells.length === width) ||
    !rows.some(({ cells }) => cells[width - 1])
  )
    return false;
  const areNames = header.cells.every((cell) => cell !== "" && !areTyped([cell], options));
  // A title has the real names below it, and so no number where the rows further down have them.
  const isData = rows[0].cells.some((cell) => areTyped([cell], options));
  return areNames && isData && new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
}

/** The line of dashes that psql, sqlcmd and Markdown draw below a header. */
export const isRule = ({ cells }: SampleRecord): boolean =>
  cells.every((cell) => /^([-+=:\s]*)$/.test(cell)) &&
  cells.some((cell) => /--|==/.test(cell)) &&
  cells.join().length > 3;

/**
 * How many of the rows below a header continue it, as units do. They come before any number, date or boolean, and have
 * words above the columns of those.
 */
export function countMoreNames(records: readonly SampleRecord[], options: ReadOptions): number {
  const firstData = records.findIndex(
    ({ cells }, at) => at === MOST_HEADER_ROWS || cells.some((cell) => areTyped([cell], options)),
  );
  const isNames = (row: SampleRecord): boolean =>
    typedColumns(row, records.slice(firstData), options).some(
      ([cell]) => !isNullWord(cell, options) && !isPlaceholder(cell),
    );
  return firstData < 0 ? 0 : records.slice(0, firstData).findLastIndex(isNames) + 1;
}

/** How many of the first records are titles, notes or names of column groups. */
export function countPreamble(records: readonly SampleRecord[], options: ReadOptions): number {
  const first = records.slice(0, ROWS_TO_COMPARE);
  const divided = first.filter(({ cells }) => cells.length > 1);
  const usual = usualWidth(divided.length > 1 && divided.at(-1) === first.at(-1) ? divided : first);
  const width = Math.max(0, ...first.filter(({ cells }) => cells.length === usual).map(usedWidth));
  if (width < 2) return first.length > 1 && first[0].cells[0].startsWith("```") ? 1 : 0;
  const areNames = (record: SampleRecord): boolean =>
    filled(record).every((cell) => !areTyped([cell], options) && !isNullWord(cell, options));
  const isNote = (record: SampleRecord, index: number): boolean => {
    if (width === 2 && isSeriesHeader(record, first.slice(index + 1), options)) return false;
    if (2 * filled(record).length <= width) return true;
    if (record.cells[0].startsWith("#") && record.cells.length !== usual) return true;
    return usedWidth(record) < width && (!areNames(record) || record.nextLine < first[index + 1]?.line);
  };
  const count = first.findIndex((record, index) => !isNote(record, index));
  return count > 0 && (areNames(first[count]) || usedWidth(first[0]) === 1) ? count : 0;
}

/** For each column that holds numbers, dates or booleans in `below`: its cell in `record`, and those cells. */
function typedColumns(
  record: SampleRecord,
  below: readonly SampleRecord[],
  options: ReadOptions,
): [string, string[]][] {
  const rows = below.slice(0, ROWS_TO_COMPARE);
  return record.cells
    .map((cell, index): [string, string[]] => [cell, rows.map(({ cells }) => cells[index] ?? "")])
    .filter(([, cells]) => areTyped(cells, options));
}

/** Fails if the first row looks like the data below it, as taking it for names would lose a row. */
export function checkHeader([header, ...below]: readonly SampleRecord[], options: ReadOptions, file: string): void {
  const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell);
  const columns = below.length > 0 ? typedColumns(header, below, options) : typedColumns(header, [header], options);
  const isData = ([name, cells]: [string, string[]]): boolean =>
    areTyped([name, ...cells], options) && !(isYear(name) && !cells.some(isYear));
  const isNumbering =
    (header.cells.length > 2 || header.cells[0] === "") &&
    filled(header).every((cell, index) => cell === String(index));
  const example = columns.find(([name]) => name !== "");
  if (!example || isNumbering || !columns.every(isData)) return;
  const reason =
    `The first row looks like data, not names: it holds ${quoted(example[0])}. Say which it is with ` +
    `${option("header")}. If the columns or the first row are not the right ones, set ${option("delimiter")} or ${option("skip")}.`;
  throw new SinterError("AMBIGUOUS_HEADER", reason, { file, line: header.line });
}

export const unitsDoubt = (word: string): string =>
  `The row below the header looks like units or more names, not data: it holds ${quoted(word)}. ` +
  `Set ${option("units")} to "drop" or "keep".`;

/** Fails if the row below the header has only words, where several columns hold numbers from then on. */
export function checkUnits([row, ...below]: readonly SampleRecord[], options: ReadOptions, file: string): void {
  if (below.length < 3 || row.cells.some((cell) => areTyped([cell], options))) return;
  const words = typedColumns(row, below, options).filter(([cell]) => !isNullWord(cell, options));
  if (words.length < 2 && !words.some(([cell]) => /^[[(].*[\])]$/.test(cell))) return;
  throw new SinterError("AMBIGUOUS_HEADER", unitsDoubt(words[0][0]), { file, line: row.line });
}

/** As in Spark, a column without a name is `_c` and its position, and repeated names get their position added. */
export function columnNames(header: SampleRecord | undefined, width: number, file: string): string[] {
  if (header?.cells.some((cell) => cell.includes("\ufffd"))) {
    throw new SinterError("INVALID_ENCODING", wrongEncoding("utf-8"), { file, line: header.line });
  }
  const names = Array.from({ length: width }, (_, index) => composed(header?.cells[index]?.trim() || `_c${index}`));
  const counts = new Map<string, number>();
  for (const key of names.map(nameKey)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return names.map((name, index) => {
    if (counts.get(nameKey(name)) === 1) return name;
    let unique = `${name}${index}`;
    while (counts.has(nameKey(unique))) unique += "_";
    counts.set(nameKey(unique), 1);
    return unique;
  });
}
