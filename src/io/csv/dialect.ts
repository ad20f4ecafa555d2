import { quoted, SinterError } from "../../runtime/errors.js";
import { option, type ReadOptions } from "../options.js";
import { BACKSLASH } from "../text/ascii.js";
import type { Window } from "../text/window.js";
import type { CsvDialect } from "./fields.js";
import { readRecords, type SampleRecord, usualWidth } from "./records.js";

const ROWS_TO_COMPARE = 64;

/** How well a dialect explains the sample: 0 if it finds no columns, most if every row has the same several. */
function agreement(window: Window, dialect: CsvDialect, start: number): number {
  const { records, fault } = readRecords(window, dialect, start, 1, ROWS_TO_COMPARE);
  const divided = records.filter(({ cells }) => cells.length > 1);
  // Titles and notes are single cells. They may outnumber a short table's rows, but they do not follow it.
  const endsInTable = divided.length > 1 && records.slice(-divided.length).every(({ cells }) => cells.length > 1);
  const width = usualWidth(endsInTable ? divided : records);
  if (width < 2) return divided[0] && divided[0] === records[0] ? 0.01 : 0;
  const share =
    records.filter(({ cells }) => cells.length === width).length / (records.length + (fault?.error ? 1 : 0));
  return share + (records[0].cells.length > 1 ? 0.25 : 0);
}

function detectQuoting(window: Window, dialect: CsvDialect, start: number): CsvDialect {
  const escaped: CsvDialect = { ...dialect, quoting: "backslash" };
  const fails = (tried: CsvDialect): boolean => readRecords(window, tried, start, 1, 1000).fault?.error !== undefined;
  if (fails(escaped)) return dialect;
  return fails(dialect) || agreement(window, escaped, start) > agreement(window, dialect, start) ? escaped : dialect;
}

/** Whether quoted fields hold backslashes, and all of them in pairs, as they do if Spark escaped them. */
export function hasPairedBackslashes(records: readonly SampleRecord[]): boolean {
  const cells = records.flatMap((row) => row.cells.filter((cell, at) => row.quoted[at] && /[\\"]/.test(cell)));
  return cells.length > 0 && cells.every((cell) => !/[\\"]/.test(cell.replaceAll("\\\\", "")));
}

/** R's `write.table` puts spaces between quoted names. */
const hasSpacedNames = ({ bytes, end }: Window, start: number): boolean =>
  /^"[^"\n]*"( "[^"\n]*")+\r?\n/.test(new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 4096))));

/** The dialect of the rows from `start` on. `usual` is the delimiter that the file's name suggests. */
export function detectDialect(
  window: Window,
  start: number,
  usual: string,
  options: ReadOptions,
  file: string,
): CsvDialect {
  const delimiters = options.delimiter
    ? [options.delimiter]
    : hasSpacedNames(window, start)
      ? [" "]
      : new Set([usual, "\t", ",", ";", "|"]);
  const mayEscape = !options.quoting && window.bytes.includes(BACKSLASH);
  const [best, second] = [...delimiters]
    .map((delimiter) => {
      const plain: CsvDialect = {
        delimiter,
        quoting: options.quoting ?? "double",
        verbatim: options.verbatim ?? false,
      };
      const dialect = mayEscape ? detectQuoting(window, plain, start) : plain;
      return { dialect, fit: agreement(window, dialect, start) };
    })
    .sort((a, b) => b.fit - a.fit);
  if (best.fit === 0 || best.fit !== second?.fit) return best.dialect;
  // Text holds commas far more often than tabs.
  const tabs = [best, second].find(({ dialect }) => dialect.delimiter === "\t");
  if (tabs) return tabs.dialect;
  const [a, b] = [best, second].map(({ dialect }) => quoted(dialect.delimiter));
  const reason = `Both ${a} and ${b} divide the rows evenly. Choose one with ${option("delimiter")}.`;
  throw new SinterError("AMBIGUOUS_DELIMITER", reason, { file });
}
