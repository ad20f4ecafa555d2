// A table for people to read: numbers without exponents, in the width of the terminal.
import { printable } from "../runtime/errors.js";
import type { Result } from "../runtime/results/result.js";
import { displayWidth, textTable } from "../runtime/results/text-table.js";
import { type DataType, isFloating, isNumeric } from "../runtime/types.js";

/** Text is cut to no less than this, and only if the table is too wide. */
const LEAST_TEXT_WIDTH = 20;
/** What a column's padding and its rule take. */
const FRAME_WIDTH = 3;
const MOST_NAMED = 8;

/** Spark's 1.04E8 as 104000000.0, with the same digits. Beyond 21 digits or 6 leading zeros the exponent stays. */
export const plainNumbers = (text: string): string =>
  text.replace(/(\d)\.(\d+)E(-?\d+)/g, (whole, first: string, rest: string, written: string) => {
    const exponent = Number(written);
    if (exponent < -7 || exponent > 20) return whole;
    if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${first}${rest.replace(/^0$/, "")}`;
    return `${first}${rest.slice(0, exponent).padEnd(exponent, "0")}.${rest.slice(exponent) || "0"}`;
  });

const holdsFloats = (type: DataType): boolean => (type.kind === "array" ? holdsFloats(type.element) : isFloating(type));

interface Shown {
  /** The name, and then the cells. */
  readonly texts: readonly string[];
  readonly isNumber: boolean;
  readonly width: number;
  /**
   * The narrowest that it may be made. A number or a time would be wrong if it were cut, so for those this is at least
   * the widest cell's width.
   */
  readonly leastWidth: number;
}

const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, displayWidth(text)), 0);

function columnsOf(result: Result): Shown[] {
  const rows = result.toText();
  return result.fields.map(({ name, type }, at) => {
    const cells = rows.map((row) => printable(row[at] ?? "NULL"));
    const texts = [printable(name), ...(holdsFloats(type) ? cells.map(plainNumbers) : cells)];
    const width = widest(texts);
    const whole = type.kind === "string" || type.kind === "array" ? 0 : widest(texts.slice(1));
    return { texts, isNumber: isNumeric(type), width, leastWidth: Math.max(Math.min(width, LEAST_TEXT_WIDTH), whole) };
  });
}

function cut(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text.slice(0, 32 * width))) {
    if (displayWidth(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

const totalWidth = (widths: readonly number[]): number => widths.reduce((sum, width) => sum + width + FRAME_WIDTH, 1);

/** How many of the first columns fit, but at least `least`. */
function fittingCount(columns: readonly Shown[], lineWidth: number, least: number): number {
  const widths = columns.map(({ leastWidth }) => leastWidth);
  let count = Math.min(least, columns.length);
  while (count < columns.length && totalWidth(widths.slice(0, count + 1)) <= lineWidth) count++;
  return count;
}

/** The columns as one table, with the widest cut until it fits. */
function fitted(columns: readonly Shown[], lineWidth: number): { table: string; isCut: boolean } {
  const widthsUnder = (cap: number): number[] =>
    columns.map(({ width, leastWidth }) => Math.max(Math.min(width, cap), leastWidth));
  let cap = lineWidth;
  while (cap > 0 && totalWidth(widthsUnder(cap)) > lineWidth) cap--;
  const widths = widthsUnder(cap);
  const [names, ...rows] = columns[0].texts.map((_, row) =>
    columns.map(({ texts }, at) => cut(texts[row], widths[at])),
  );
  const table = textTable(
    names,
    rows,
    columns.map(({ isNumber }) => isNumber),
  );
  return { table, isCut: columns.some(({ width }, at) => widths[at] < width) };
}

function leftOutNote(columns: readonly Shown[]): string {
  const names = columns.slice(0, MOST_NAMED).map(({ texts }) => cut(texts[0], 2 * LEAST_TEXT_WIDTH));
  const counted = columns.length === 1 ? "1 column" : `${columns.length} columns`;
  return `no room for ${counted}: ${names.join(", ")}${columns.length > MOST_NAMED ? ", …" : ""}`;
}

/**
 * The lines of the table. With `wraps`, columns that find no room go on in more tables, each after the first column.
 */
export function terminalTable(result: Result, lineWidth: number, wraps = false): string[] {
  const lines: string[] = [];
  let columns = columnsOf(result);
  let isAnyCut = false;
  for (;;) {
    const count = fittingCount(columns, lineWidth, wraps ? 2 : 1);
    const { table, isCut } = fitted(columns.slice(0, count), lineWidth);
    lines.push(table);
    isAnyCut ||= isCut;
    const rest = columns.slice(count);
    if (wraps && rest.length > 0) {
      columns = [columns[0], ...rest];
      continue;
    }
    const notes = [...(rest.length > 0 ? [leftOutNote(rest)] : []), ...(isAnyCut ? ["text is cut at …"] : [])];
    return notes.length > 0 ? [...lines, `${notes.join("; ")}; pipe the output to see it all`] : lines;
  }
}
