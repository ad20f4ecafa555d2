import { SinterError } from "../../runtime/errors.js";
import { UTF8_MARK } from "../bytes/encoding.js";
import { type ByteSource, hasMark } from "../bytes/source.js";
import type { CsvContent } from "../layout.js";
import { option, type ReadOptions } from "../options.js";
import { nextLine } from "../text/ascii.js";
import { isTyped } from "../text/evidence.js";
import { LARGEST_SAMPLE, located, readSample, SAMPLE_BYTES } from "../text/scan-text.js";
import type { Window } from "../text/window.js";
import { detectColumns } from "./columns.js";
import { detectDialect } from "./dialect.js";
import { unclosedQuote } from "./fields.js";
import { checkHeader, checkUnits, columnNames, countPreamble, usedWidth } from "./header.js";
import { footerKind, isTotalsLabel } from "./last-line.js";
import { readRecords, type SampleRecord } from "./records.js";

/** The sample grows until it holds this many rows. */
const FEWEST_ROWS = 20;
/** A small file is sampled whole. Of a larger one, more rows than this would only delay the start. */
const MOST_ROWS = 4096;
const MOST_COLUMNS = 100_000;

/** Where the rows begin: after a byte-order mark, the lines to skip, and Excel's `sep=` line. */
function findStart({ bytes, end }: Window, skip: number): { start: number; line: number; delimiter?: string } {
  let start = hasMark(bytes, UTF8_MARK) ? UTF8_MARK.length : 0;
  const declared = /^"?sep=([\t ,;|:^~])"?[,;\t]*[\r\n]/i.exec(
    String.fromCharCode(...bytes.subarray(start, start + 200)),
  );
  const lines = Math.max(skip, declared ? 1 : 0);
  for (let line = 0; line < lines && start < end; line++) start = nextLine(bytes, start, end);
  return { start, line: lines + 1, delimiter: declared?.[1] };
}

/** Columns at the right with neither a name nor a value come from a delimiter at the end of each line. */
function tableWidth(first: SampleRecord, rows: readonly SampleRecord[]): number {
  const used = rows.reduce((widest, row) => Math.max(widest, usedWidth(row)), usedWidth(first));
  return Math.max(1, Math.min(first.cells.length, used));
}

/** Undefined if the window holds too little and more can be had. */
function inspectWindow(window: Window, isLast: boolean, options: ReadOptions, file: string): CsvContent | undefined {
  const { start, line, delimiter } = findStart(window, options.skip ?? 0);
  const usual = options.format === "tsv" || /\.(tsv|tab)(\.gz)?$/i.test(file) ? "\t" : ",";
  const given = options.delimiter ?? delimiter ?? (options.format === "tsv" ? "\t" : undefined);
  const dialect = detectDialect(window, start, usual, { ...options, delimiter: given }, file);
  const { records: all, fault } = readRecords(
    window,
    dialect,
    start,
    line,
    window.next === "nothing" ? Infinity : MOST_ROWS,
  );
  if (all.length < FEWEST_ROWS && !isLast && !fault?.error) return undefined;
  if (all.length === 0) {
    if (fault) throw located(fault.error ?? unclosedQuote(), file, fault.line);
    if (window.next === "nothing") {
      throw new SinterError("EMPTY_FILE", "The file has no rows, not even a header. Export it again.", { file });
    }
    const reason = `There is no whole row in the first ${LARGEST_SAMPLE >> 20} MiB. Check ${option("format")}.`;
    throw new SinterError("RECORD_TOO_LONG", reason, { file });
  }

  const header = options.header ?? true;
  const records = all.slice(options.skip === undefined && header ? countPreamble(all, options) : 0);
  const footer = window.next === "nothing" && records.length > 1 && records[records.length - 1];
  if (footer && options.totals !== "keep" && footerKind(window, footer.start, dialect.delimiter)) records.pop();
  const [first] = records;
  if (first.cells.length > MOST_COLUMNS) {
    throw new SinterError("TOO_MANY_COLUMNS", `A file may have at most ${MOST_COLUMNS} columns.`, { file });
  }
  if (options.header === undefined) checkHeader(records, options, file);
  if (header && options.units === undefined) checkUnits(records.slice(1), options, file);
  const above = records.slice(0, header ? (options.units === "drop" ? 2 : 1) : 0);
  const rows = records.slice(above.length);
  const names = columnNames(header ? first : undefined, header ? tableWidth(first, rows) : first.cells.length, file);
  // A label that recurs is a category like any other.
  const hasTotalsAsData = rows.some(({ cells }) => isTotalsLabel(cells.find(Boolean) ?? ""));
  const detected = detectColumns(names, rows, dialect.delimiter, options);
  const quotesAll =
    !options.verbatim &&
    records.every(({ quoted }) => quoted.every((isQuoted, index) => isQuoted || index >= names.length)) &&
    detected.columns.some(({ evidence }) => isTyped(evidence));
  return {
    format: "csv",
    isLong: window.end >= SAMPLE_BYTES,
    quotesAll,
    dialect,
    header,
    skip: first.line - 1,
    totals: options.totals ?? (hasTotalsAsData ? "keep" : undefined),
    start: above.at(-1)?.end ?? start,
    line: above.at(-1)?.nextLine ?? line,
    ...detected,
  };
}

export async function inspectCsv(source: ByteSource, options: ReadOptions): Promise<CsvContent> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const window = await readSample(source, length);
    const content = inspectWindow(window, window.next === "nothing" || length >= LARGEST_SAMPLE, options, source.name);
    if (content) return content;
  }
}
