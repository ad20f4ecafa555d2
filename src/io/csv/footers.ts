// The notes at the end of a file.

import type { ReadOptions } from "../options.js";
import { isLineEnd, LINE_FEED, QUOTE, RETURN, SPACE } from "../text/ascii.js";
import { evidenceOf, isSurelyText } from "../text/evidence.js";
import type { Window } from "../text/window.js";
import type { SampleRecord } from "./records.js";
import type { Report } from "./report.js";
import { labelOf } from "./totals-labels.js";

export const MOST_FOOTERS = 16;

/** How far back from a window's end `tailStart` searches. */
const LONGEST_TAIL = 1 << 16;

/** What psql, sqlcmd, SQL*Plus and MySQL write, and the end of a Markdown code block. */
const TOOL_NOTE =
  /^(\(\d+ (rows?( affected)?|Zeilen?|lignes?|filas?)\)|\d+ rows? (selected|in set)\b.*|Time: [\d.]+ ms.*|```)$/;

const NOTE = new RegExp(
  [
    "^(data )?(sources?|notes?|quelle|stand|hinweis|fuente|fonte|bron|remarks?|disclaimer|filters?|record count|rows|records) ?\\d?:",
    "^(page|seite|página|pagina) \\d+( ?(of|von|de|sur|di|van|/) ?\\d+)?$",
    "^(report |data |last )?(generated|exported|created|printed|downloaded|updated|extracted|prepared|run)( (on|at|by|from|with)\\b|:| \\d)",
    "^(©|\\(c\\) |copyright \\W*(\\d|c\\b)|confidential( |$)|data as of |\\W*end of (report|file|data)\\b|\\*+ ?\\p{L}+ |# )",
  ].join("|"),
  "iu",
);

/** Whether it is too short for a row, or has nothing but its first cell. */
export const isNoteShaped = ({ cells }: SampleRecord, width: number): boolean =>
  width > 1 ? cells.length < width || cells.every((cell, at) => at === 0 || cell === "") : TOOL_NOTE.test(cells[0]);

/**
 * "tool" is a line that a database's client writes, and is surely no data. "note" is worded like a note, such as
 * "Source: …". Undefined for any other row.
 */
export function noteKind(record: SampleRecord, width: number): "tool" | "note" | undefined {
  if (!isNoteShaped(record, width)) return undefined;
  const text = record.cells[0].trim();
  return TOOL_NOTE.test(text) ? "tool" : NOTE.test(text) ? "note" : undefined;
}

/** Whether a line has all its fields, and something beyond the first. */
function isFullLine(bytes: Uint8Array, start: number, end: number, delimiter: number, width: number): boolean {
  let [fields, isInQuotes, isFilled] = [1, false, width === 1];
  for (let at = start; at < end; at++) {
    if (bytes[at] === QUOTE) isInQuotes = !isInQuotes;
    else if (bytes[at] === delimiter && !isInQuotes) fields++;
    else isFilled ||= fields > 1 && bytes[at] > SPACE;
  }
  return isFilled && fields >= width;
}

/**
 * Where the window's tail begins: its last full line, and any notes after that. The scanner holds the tail back until
 * it knows whether the file ends there. All before it is whole lines.
 */
export function tailStart({ bytes, end }: Window, start: number, delimiter: number, width: number): number {
  const floor = Math.max(start, end - LONGEST_TAIL);
  let at = end;
  for (let lines = 0; lines <= MOST_FOOTERS && at > floor; lines++) {
    const after = at;
    while (at > floor && (bytes[at - 1] <= SPACE || bytes[at - 1] === delimiter)) at--;
    while (at > start && !isLineEnd(bytes[at - 1])) at--;
    if (isFullLine(bytes, at, after, delimiter, width)) break;
  }
  // Never between the two bytes of a Windows line end.
  return at > start && bytes[at - 1] === RETURN && bytes[at] === LINE_FEED ? at + 1 : at;
}

/** Finds the notes among a file's last rows, and gives their kinds by their offsets. Totals may stand among them. */
export function findFooters(
  last: readonly SampleRecord[],
  { typed }: Report,
  window: Window,
  options: ReadOptions,
): Map<number, "tool" | "note"> {
  const footers = new Map<number, "tool" | "note">();
  if (options.footer === "keep") return footers;
  const width = typed.length;
  const first = last.findLastIndex((row) => !isNoteShaped(row, width) && !row.cells.some(labelOf)) + 1;
  let isApart = false;
  for (const [at, row] of last.entries()) {
    if (at < first) continue;
    isApart ||= at > 0 && last[at - 1].nextLine < row.line;
    const text = row.cells[0].trim();
    const worded = noteKind(row, width);
    if (options.verbatim && !options.footer && (worded !== "tool" || text === "```")) continue;
    const words = text.split(/\s+/).length;
    // A short row at the very end may be a row that was cut.
    const isSentence = row.cells.length < width && words > 3 && row.end <= window.end && !options.ragged;
    const misfits =
      typed[0] && /\p{L}{3}/u.test(text) && isSurelyText(evidenceOf(text, options)) && (words > 1 || isApart);
    const isLikely = misfits || isSentence || ((isApart || footers.size > 0) && (words > 2 || text.includes(":")));
    const kind = worded ?? (isNoteShaped(row, width) && at > 0 && (isLikely || options.footer) ? "note" : undefined);
    if (kind) footers.set(row.start, kind);
    // Notes follow all the data.
    else if (!row.cells.some(labelOf)) footers.clear();
  }
  return footers;
}
