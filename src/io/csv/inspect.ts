import { SinterError } from "../../runtime/errors.js";
import type { Finding } from "../../runtime/warnings.js";
import { UTF8_MARK } from "../bytes/encoding.js";
import { type ByteSource, hasMark } from "../bytes/source.js";
import type { CsvContent } from "../layout.js";
import { option, type ReadOptions } from "../options.js";
import { BACKSLASH, nextLine } from "../text/ascii.js";
import { isTyped } from "../text/evidence.js";
import { LARGEST_SAMPLE, located, readSample, SAMPLE_BYTES } from "../text/scan-text.js";
import type { Window } from "../text/window.js";
import { detectColumns } from "./columns.js";
import { detectDialect, hasPairedBackslashes } from "./dialect.js";
import { type CsvDialect, unclosedQuote } from "./fields.js";
import { noteKind } from "./footers.js";
import {
  checkHeader,
  checkUnits,
  columnNames,
  countMoreNames,
  countPreamble,
  isRule,
  lacksFirstName,
  unitsDoubt,
  usedWidth,
} from "./header.js";
import { readRecords, type SampleRecord } from "./records.js";
import { studyReport } from "./report.js";
import { isPlainTotal } from "./totals-labels.js";

/** The sample grows until it holds this many rows. */
const FEWEST_ROWS = 20;
/** A small file is sampled whole. Of a larger one, more rows than this would only delay the start. */
const MOST_ROWS = 4096;
const MOST_COLUMNS = 100_000;
/** The name of a file that Spark wrote. */
const SPARK_PART = /(^|[\\/])part-\d{5}-[\da-f-]{36}[^\\/]*$/;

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

/** The first row of the table, the lines before its data, and that data. */
interface Divided extends Pick<CsvContent, "indexName" | "findings"> {
  readonly first: SampleRecord;
  readonly above: readonly SampleRecord[];
  readonly rows: readonly SampleRecord[];
}

const withoutHeader = (rows: readonly SampleRecord[]): Divided => ({
  first: rows[0],
  above: [],
  rows,
  indexName: undefined,
  findings: [],
});

function divideAtHeader(
  all: readonly SampleRecord[],
  dialect: CsvDialect,
  options: ReadOptions,
  file: string,
): Divided {
  const findings: Finding[] = [];
  const isShort = lacksFirstName(all, options);
  const preamble = options.skip === undefined && !isShort ? countPreamble(all, options) : 0;
  const given = all[preamble];
  const first = isShort ? { ...given, cells: ["", ...given.cells], quoted: [true, ...given.quoted] } : given;
  if (isShort && dialect.delimiter === "," && !all[1].quoted[0]) {
    const reason =
      "Each row has one field more than the header, so the first is taken for a row's name, as R writes it. " +
      `If a value holds a comma, put it in quotes. To say that it is so, set ${option("header")}.`;
    if (options.header === undefined) findings.push({ code: "HEADER_ONE_SHORT", reason, line: given.line });
  }
  const hasRule = all.length > preamble + 1 && options.units !== "keep" && isRule(all[preamble + 1]);
  const below = all.slice(preamble + (hasRule ? 2 : 1));
  // A last row of totals, or a note, says nothing of the types.
  const compared =
    below.length > 1 &&
    (isPlainTotal(below[below.length - 1].cells) || noteKind(below[below.length - 1], first.cells.length))
      ? below.slice(0, -1)
      : below;
  if (options.header === undefined) checkHeader([first, ...compared], options, file);
  if (options.units === undefined) checkUnits(compared, options, file);
  const more = options.units === "keep" ? 0 : countMoreNames(compared, options);
  if (more > 0 && !options.units && compared.length > more + 1) {
    const { cells, line } = below[0];
    findings.push({ code: "AMBIGUOUS_HEADER", reason: unitsDoubt(cells.findLast(Boolean) ?? ""), line });
  }
  const dropped = options.units === "drop" ? below.slice(0, Math.max(more, 1)) : [];
  const index = dropped.at(-1);
  const indexName = index && usedWidth(index) === 1 && first.cells.length > 1 ? index.cells[0].trim() : undefined;
  const rows = below.slice(dropped.length);
  return { first, above: all.slice(0, all.length - rows.length), rows, indexName, findings };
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

  const mayEscape = !options.quoting && dialect.quoting === "double" && window.bytes.includes(BACKSLASH);
  const isEscaped = mayEscape && hasPairedBackslashes(all);
  if (isEscaped && SPARK_PART.test(file))
    return inspectWindow(window, isLast, { ...options, quoting: "backslash" }, file);

  const header = options.header ?? true;
  const { first, above, rows, indexName, findings } = header
    ? divideAtHeader(all, dialect, options, file)
    : withoutHeader(all);
  if (first.cells.length > MOST_COLUMNS) {
    throw new SinterError("TOO_MANY_COLUMNS", `A file may have at most ${MOST_COLUMNS} columns.`, { file });
  }
  const names = columnNames(header ? first : undefined, header ? tableWidth(first, rows) : first.cells.length, file);
  const detect = (own: readonly SampleRecord[]) => detectColumns(names, own, dialect.delimiter, options);
  const detected = studyReport(window, above, rows, detect, options);
  const isAllQuoted = ({ quoted }: SampleRecord): boolean =>
    quoted.every((isQuoted, index) => isQuoted || index >= names.length);
  const quotesAll =
    !options.verbatim &&
    [first, ...(window.next === "nothing" && rows.length > 1 ? rows.slice(0, -1) : rows)].every(isAllQuoted) &&
    detected.columns.some(({ evidence }) => isTyped(evidence));
  const reason = `Backslashes in quotes come in pairs, as Spark writes them. Set ${option("quoting")} to "backslash" or "double".`;
  return {
    format: "csv",
    isLong: window.end >= SAMPLE_BYTES,
    quotesAll,
    dialect,
    header,
    indexName,
    findings: isEscaped ? [...findings, { code: "AMBIGUOUS_QUOTING", reason }] : findings,
    skip: first.line - 1,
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
