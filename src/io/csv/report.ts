// A report adds rows to its table that are not data: the header again, totals, and notes at the end.
import { isNumeric } from "../../runtime/types.js";
import type { CsvContent } from "../layout.js";
import type { ReadOptions } from "../options.js";
import { conventionOf, spellingOf, typeOf } from "../text/evidence.js";
import type { Window } from "../text/window.js";
import { findFooters, isNoteShaped, MOST_FOOTERS } from "./footers.js";
import type { SampleRecord } from "./records.js";
import { LABEL_COLUMNS, numbersOf, sumsMatch, Totals } from "./totals.js";
import { isPlainTotal, labelOf } from "./totals-labels.js";

/** A column of numbers, and what the sample's ordinary rows hold there. */
export interface Measure {
  readonly column: number;
  readonly mark: "." | ",";
  readonly largest: number;
  /** A value beyond this is likelier a sum of many rows than one row's. */
  readonly huge: number;
}

/**
 * What the sample says of how to tell such rows from data. A label is a cell that may name a row of totals: see
 * totals-labels.ts.
 */
export interface Report {
  /** The cells of the lines above the data, as `headingKey` gives them. */
  readonly headings: readonly string[];
  /** How those lines begin in the file. */
  readonly headingStarts: readonly string[];
  /** For each column, whether it holds numbers, dates or booleans. */
  readonly typed: readonly boolean[];
  readonly measures: readonly Measure[];
  /** The columns that may hold a label. */
  readonly labels: readonly number[];
  /** Bare words, such as "total", that are a category like any other. */
  readonly categories: readonly string[];
  /** Whether some row of data has a blank label. */
  readonly hasBlanks: boolean;
  /** Whether some row of data has a word for totals in its label, as "Total Fitness" does. */
  readonly hasParts: boolean;
  /** Whether the first row holds the sums of all the others. */
  readonly startsWithTotals: boolean;
  /** Whether a last row called "Total" is an error: it is if no other row is called so. */
  readonly refusesLastTotal: boolean;
  /** Where to look for totals: at the start of each row, anywhere in it, or also by the sums of all rows before it. */
  readonly search: "starts" | "rows" | "sums";
}

type Detected = Pick<CsvContent, "columns" | "preferred">;

const MOST_MEASURES = 8;
const MEASURED_ROWS = 256;

/** Equal for rows that differ only in letter case, padding, or the byte-order mark of a file that was appended. */
export const headingKey = (cells: readonly string[]): string =>
  cells
    .map((cell) => cell.replace(/^\ufeff"(.*)"$/, "$1").trim())
    .join("\0")
    .replace(/\0+$/, "")
    .toLowerCase();

/** The same for a header whose names are in any order. */
export const sortedKey = (key: string): string => key.split("\0").sort().join("\0");

function measuresOf({ columns, preferred }: Detected, rows: readonly SampleRecord[]): Measure[] {
  const numeric = columns.flatMap(({ evidence }, column) => {
    const type = spellingOf(evidence, preferred)?.type ?? typeOf(evidence, preferred);
    const mark = conventionOf(type, evidence, preferred) === "," ? "," : ".";
    return isNumeric(type) ? ({ column, mark } as const) : [];
  });
  const step = Math.ceil(rows.length / MEASURED_ROWS);
  const some = numeric.slice(0, MOST_MEASURES);
  const numbers = rows.filter((_, at) => at % step === 0).map(({ cells }) => numbersOf(cells, some));
  return some.map((measure, at) => {
    const sizes = numbers.map((row) => Math.abs(row[at])).filter(Number.isFinite);
    // An id grows beyond any bound that its first rows suggest.
    const isRising = sizes.length > 8 && sizes.every((size, row) => row === 0 || size > sizes[row - 1]);
    const mean = sizes.reduce((sum, size) => sum + size, 0) / Math.max(sizes.length, 1);
    return { ...measure, largest: Math.max(0, ...sizes), huge: isRising ? Number.MAX_VALUE : (mean * rows.length) / 2 };
  });
}

/** The bare words, such as "total", that are categories here: several rows have them, and most of those are data. */
function categoriesOf(rows: readonly SampleRecord[], totals: ReadonlySet<SampleRecord>): string[] {
  const counts = new Map<string, [all: number, totals: number]>();
  for (const row of rows) {
    for (const cell of row.cells.slice(0, LABEL_COLUMNS).filter((text) => labelOf(text) === "bare")) {
      const [all, sure] = counts.get(cell.toLowerCase()) ?? [0, 0];
      counts.set(cell.toLowerCase(), [all + 1, sure + Number(totals.has(row))]);
    }
  }
  return [...counts].flatMap(([word, [all, sure]]) => (all > 1 && (2 * sure < all || sure === 0) ? word : []));
}

/** The rows with a word for totals in one of their first columns, or in a field beyond the last. */
function labelledRows(rows: readonly SampleRecord[], { columns, preferred }: Detected): Set<SampleRecord> {
  const texts = [...columns.keys()].filter((at) => typeOf(columns[at].evidence, preferred).kind === "string");
  const looked = [...texts.filter((at) => at < LABEL_COLUMNS), columns.length];
  const known = new Map<string, boolean>();
  const isLabel = (cell: string | undefined): boolean => {
    if (cell && !known.has(cell)) known.set(cell, labelOf(cell) !== undefined);
    return known.get(cell ?? "") ?? false;
  };
  return new Set(rows.filter(({ cells }) => looked.some((at) => isLabel(cells[at]))));
}

/** The rows that `report` takes for totals. `isWhole` says that the last of `rows` ends the file. */
function judged(report: Report, rows: readonly SampleRecord[], isWhole: boolean): Set<SampleRecord> {
  const totals = new Totals(report);
  return new Set(rows.filter((row) => totals.judge(row.cells, isWhole && row === rows.at(-1)) === "totals"));
}

/** Learns which labels are data in this file, and gives the rows that are totals. `blank` is the report before that. */
function findTotals(
  blank: Report,
  rows: readonly SampleRecord[],
  labelled: ReadonlySet<SampleRecord>,
  isWhole: boolean,
) {
  const isBlank = ({ cells }: SampleRecord): boolean => blank.labels.some((at) => !cells[at]);
  if (blank.measures.length === 0 || (labelled.size === 0 && !rows.some(isBlank)))
    return { report: blank, totals: new Set<SampleRecord>() };
  const withSums: Report = { ...blank, search: "sums" };
  const [first, ...rest] = rows;
  const sumsOf = (own: readonly SampleRecord[]): number[] =>
    own
      .map(({ cells }) => numbersOf(cells, blank.measures))
      .reduce(
        (sums, row) => sums.map((sum, at) => sum + (row[at] || 0)),
        blank.measures.map(() => 0),
      );
  const others =
    isWhole && (isBlank(first) || labelled.has(first)) ? rest.filter((row) => labelOf(row.cells[0]) !== "sure") : [];
  const startsWithTotals = others.length > 1 && sumsMatch(numbersOf(first.cells, blank.measures), sumsOf(others)) > 0;
  const likely = judged({ ...withSums, startsWithTotals }, rows, false);
  const data = rows.filter((row) => !likely.has(row));
  const learned: Report = {
    ...withSums,
    startsWithTotals,
    categories: categoriesOf([...labelled], likely),
    hasBlanks: data.some(isBlank),
    hasParts: data.some((row) => labelled.has(row)),
  };
  const totals = judged(learned, rows, isWhole);
  const needsSums = totals.size > judged({ ...learned, search: "rows" }, rows, isWhole).size;
  return {
    report: { ...learned, search: needsSums ? "sums" : totals.size > 0 ? "rows" : "starts" } satisfies Report,
    totals,
  };
}

function lineStart({ bytes }: Window, { start, end }: SampleRecord): string {
  const line = new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 64)), { stream: true });
  return /^[\s",;|]*([^\r\n]{0,16})/u.exec(line)?.[1] ?? "";
}

/**
 * Sorts out the rows below the header. `above` are the lines before them. `detect` finds the types of some rows, and
 * the result has those of the rows that a scan will deliver.
 */
export function studyReport(
  window: Window,
  above: readonly SampleRecord[],
  below: readonly SampleRecord[],
  detect: (rows: readonly SampleRecord[]) => Detected,
  options: ReadOptions,
): Detected & { readonly report: Report } {
  const isWhole = window.next === "nothing";
  const headings = options.verbatim ? [] : above.slice(-MOST_FOOTERS);
  const keys = new Set(headings.map(({ cells }) => headingKey(cells)));
  const firsts = new Set(headings.map(({ cells }) => headingKey(cells.slice(0, 1)).length));
  const mayRepeat = ({ cells }: SampleRecord): boolean => firsts.has(cells[0].length) || cells[0][0] === "\ufeff";
  const unrepeated = below.filter((row) => !mayRepeat(row) || !keys.has(headingKey(row.cells)));
  const first = detect(unrepeated);
  const width = first.columns.length;

  const labelled = options.totals === "keep" ? new Set<SampleRecord>() : labelledRows(unrepeated, first);
  const lastData = unrepeated.findLastIndex((row) => !isWhole || !(labelled.has(row) || isNoteShaped(row, width)));
  const ordinary = unrepeated.filter((row, at) => at <= lastData && !labelled.has(row));
  const usual = ordinary.length === unrepeated.length || ordinary.length === 0 ? first : detect(ordinary);
  const types = usual.columns.map(
    ({ evidence }) => spellingOf(evidence, usual.preferred)?.type ?? typeOf(evidence, usual.preferred),
  );
  const typed = types.map(({ kind }) => kind !== "string" && kind !== "void");
  // A single column of text may well hold its own name.
  const repeats = width > 1 || typed[0];
  const blank: Report = {
    headings: repeats ? [...keys] : [],
    headingStarts: repeats ? headings.map((row) => lineStart(window, row)) : [],
    typed,
    measures: options.totals === "keep" ? [] : measuresOf(usual, ordinary.length > 0 ? ordinary : unrepeated),
    labels: [...types.keys()].filter(
      (at) => at === 0 || (at < LABEL_COLUMNS && types[at].kind !== "void" && !isNumeric(types[at])),
    ),
    categories: [],
    hasBlanks: false,
    hasParts: false,
    startsWithTotals: false,
    refusesLastTotal: false,
    search: "starts",
  };
  const all = repeats ? unrepeated : below;
  const footers = isWhole ? findFooters(all.slice(-MOST_FOOTERS - 1), blank, window, options) : new Map();
  const rows = all.filter(({ start }) => !footers.has(start));
  const { report, totals } = findTotals(blank, rows, labelled, isWhole);

  const last = isWhole ? all.at(-1) : undefined;
  const refusesLastTotal = ![...labelled].some((row) => row !== last && isPlainTotal(row.cells));
  const isLeftOut = (row: SampleRecord): boolean =>
    (totals.has(row) && (options.totals === "drop" || Boolean(row.cells[width]))) ||
    (row === last && options.totals === "drop" && isPlainTotal(row.cells) && /\d/.test(row.cells.join()));
  const kept = rows.filter((row) => !isLeftOut(row));
  const search = report.search === "starts" && options.totals === "drop" ? "rows" : report.search;
  const isSame = repeats && kept.length === unrepeated.length;
  return { ...(isSame ? first : detect(kept)), report: { ...report, refusesLastTotal, search } };
}
