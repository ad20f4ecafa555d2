import { isUsualNull } from "../../runtime/functions/spelled.js";
import type { CsvContent, TextColumn } from "../layout.js";
import type { ReadOptions } from "../options.js";
import {
  COMMA_MARK,
  evidenceOf,
  initialEvidence,
  insistedOn,
  isSurelyText,
  isTyped,
  MARKS,
  ORDERS,
  POINT_IF_PLAIN,
  POINT_MARK,
} from "../text/evidence.js";
import type { SampleRecord } from "./records.js";

/** The decimal mark for columns such as 1.234 that allow either, going by the other columns and the delimiter. */
function preferredMark(columns: readonly number[], delimiter: string): number {
  const insisted = insistedOn(columns, MARKS);
  if (insisted === POINT_MARK || (insisted === COMMA_MARK && delimiter === ";")) return insisted;
  if (insisted !== 0) return insisted === MARKS && delimiter !== ";" ? POINT_IF_PLAIN : 0;
  return delimiter === "," ? POINT_MARK : delimiter === ";" ? 0 : POINT_IF_PLAIN;
}

/**
 * The words that mean NULL in one column if it is text. `used` has those that the file's typed columns use. NA may be
 * Namibia or North America. So it is NULL only if it is in `used` and the column does not hold such codes, or if it
 * alone goes without quotes, as R writes it.
 */
function textNulls(rows: readonly SampleRecord[], index: number, used: ReadonlySet<string>): string[] {
  const holdsWord = ({ cells }: SampleRecord): boolean => Boolean(cells[index]) && !isUsualNull(cells[index]);
  const allWords = (test: (row: SampleRecord) => boolean): boolean =>
    rows.some(holdsWord) && rows.every((row) => test(row) || !holdsWord(row));
  const areQuoted = allWords(({ quoted }) => quoted[index]) && rows.some(({ quoted }) => quoted.includes(false));
  const areCodes = used.has("NA") && allWords(({ cells }) => /^[A-Z]{2,5}$/.test(cells[index]));
  const words = [...used].filter((word) => !(areCodes && word === "NA") && !/^(none|nil|nat)$/i.test(word));
  return [...new Set(["NULL", "\\N", ...words, ...(areQuoted ? ["NA"] : [])])];
}

export function detectColumns(
  names: readonly string[],
  rows: readonly SampleRecord[],
  delimiter: string,
  options: ReadOptions,
): Pick<CsvContent, "columns" | "preferred"> {
  const usedNulls = new Set<string>();
  const evidences = names.map((_, index) => {
    let evidence = initialEvidence(options);
    const words = new Set<string>();
    let previous = "";
    for (let row = 0; row < rows.length && !isSurelyText(evidence); row++) {
      const text = rows[row].cells[index]?.trim() ?? "";
      if (text === previous) continue;
      evidence &= evidenceOf(text, options);
      if (text.length < 7 && isUsualNull(text)) words.add(text);
      previous = text;
    }
    if (isTyped(evidence)) for (const word of words) usedNulls.add(word);
    return evidence;
  });
  const columns = names.map(
    (name, index): TextColumn => ({
      name,
      evidence: evidences[index],
      textNulls: options.nulls ?? textNulls(rows, index, usedNulls),
    }),
  );
  return { columns, preferred: preferredMark(evidences, delimiter) | insistedOn(evidences, ORDERS) };
}
