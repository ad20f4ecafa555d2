// Telling a row of totals from a row of data.
import { plainNumeral, withoutUnit } from "../../runtime/values/number-spelling.js";
import type { Measure, Report } from "./report.js";
import { labelOf } from "./totals-labels.js";

/** A label is looked for in this many columns. */
export const LABEL_COLUMNS = 8;

/** A subtotal's rows may begin after any of this many earlier rows of totals. */
const MOST_MARKS = 64;

/** NaN for a cell that holds no number. */
export const numbersOf = (cells: readonly string[], measures: readonly Pick<Measure, "column" | "mark">[]): number[] =>
  measures.map(({ column, mark }) => {
    const cell = cells[column] || "NaN";
    const plain = mark === "." ? Number(cell) : Number.NaN;
    return Number.isNaN(plain) && cell !== "NaN" ? Number(plainNumeral(withoutUnit(cell.trim())[0], mark)) : plain;
  });

/**
 * How many of a row's numbers equal `sums`, give or take a cent. 0 if fewer than half do. Not all need to, since a row
 * of totals may also hold averages.
 */
export function sumsMatch(numbers: readonly number[], sums: readonly number[]): number {
  const filled = numbers.filter((value) => value).length;
  const equal = numbers.filter((value, at) => {
    const rounding =
      Number.isInteger(value) && Number.isInteger(sums[at]) ? 0 : Math.min(0.0101, 1e-3 * Math.abs(value));
    return value && Math.abs(value - sums[at]) <= rounding + 1e-9 * Math.abs(value);
  }).length;
  return 2 * equal >= filled ? equal : 0;
}

/** The sums of the rows of data up to some row. */
interface Mark {
  readonly sums: readonly number[];
  readonly rows: number;
}

/** Judges rows in their order. Where the report searches by sums, it must be given every row from the first. */
export class Totals {
  private readonly sums: number[];
  private rows = 0;
  /** The start of the file, and then each of the latest rows of totals. */
  private readonly marks: Mark[];
  private previous: readonly string[] = [];
  private isFirst = true;

  constructor(private readonly report: Report) {
    this.sums = report.measures.map(() => 0);
    this.marks = [{ sums: [...this.sums], rows: 0 }];
  }

  /** "doubtful" means that only the sums of the earlier rows can tell, and the report does not search by sums. */
  judge(cells: readonly string[], isLast: boolean): "totals" | "data" | "doubtful" {
    const numbers = numbersOf(cells, this.report.measures);
    const verdict = this.verdictOf(cells, numbers, isLast);
    this.isFirst = false;
    if (verdict === "totals") {
      this.marks.push({ sums: [...this.sums], rows: this.rows });
      if (this.marks.length > MOST_MARKS) this.marks.splice(1, 1);
    } else {
      for (let at = 0; at < numbers.length; at++) this.sums[at] += numbers[at] || 0;
      this.rows++;
      this.previous = cells;
    }
    return verdict;
  }

  private verdictOf(
    cells: readonly string[],
    numbers: readonly number[],
    isLast: boolean,
  ): ReturnType<Totals["judge"]> {
    const { measures, labels, categories, typed, hasBlanks, search, startsWithTotals } = this.report;
    // The first column of numbers may be one of years, and so hold the label. Google Analytics adds a field for it.
    const at = [...labels, typed.length].find(
      (column) => cells[column] && !categories.includes(cells[column].toLowerCase()) && labelOf(cells[column]),
    );
    const blanks = labels.filter((column) => !cells[column]).length;
    if (measures.length === 0 || (at === undefined && blanks === 0)) return "data";

    const label = at === undefined ? undefined : labelOf(cells[at]);
    const leads = at !== undefined && (at === typed.length || labels.every((column) => column >= at || !cells[column]));
    const filled = numbers.filter(Number.isFinite).length;
    const isLarge = numbers.some((value, measure) => Math.abs(value) > measures[measure].largest);
    if (label === "sure" && (leads || isLarge || blanks > 0)) return "totals";
    if (filled === 0) return "data";
    const standsAlone = isLast || (labels.length > 1 && blanks === labels.length - 1);
    if (label === "bare" && (isLarge || (leads && standsAlone))) return "totals";

    const isHuge = 2 * numbers.filter((value, measure) => Math.abs(value) > measures[measure].huge).length > filled;
    if (search !== "sums") return isHuge ? "doubtful" : "data";
    if (this.isFirst) return startsWithTotals ? "totals" : "data";
    // "North Total" may follow a single row of North. Where blank labels are data, a chance match must be unlikely.
    const follows = at !== undefined && this.previous.some((cell) => cell && cells[at].includes(cell));
    const isWary = !label && hasBlanks;
    const matches = this.marks.some((mark) => {
      const rows = this.rows - mark.rows;
      const sums = this.sums.map((sum, measure) => sum - mark.sums[measure]);
      const equal = sumsMatch(numbers, sums);
      if (isWary) return rows > 1 && (equal > 1 || (equal > 0 && isLarge && (isLast || rows >= 10)));
      return equal > 0 && (rows > 1 || follows || this.marks.length > 1);
    });
    return matches ? "totals" : "data";
  }
}
