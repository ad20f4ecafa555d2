import { printable } from "../../../runtime/errors.js";
import { isUsualNull } from "../../../runtime/functions/spelled.js";
import type { Field } from "../../../runtime/types.js";
import { formatValue } from "../../../runtime/values/format.js";
import { appendCsvText } from "./csv-text.js";
import type { Style } from "./style.js";

export interface CsvOptions {
  /** Leaves out the apostrophe that keeps a spreadsheet from running text as a formula. */
  readonly raw?: boolean | undefined;
  /** Spells out control characters, for output to a terminal. */
  readonly terminal?: boolean | undefined;
}

const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^[+-]?\d+(?:\.\d+)?$/;

/** Where semicolons or tabs divide a spreadsheet's cells, a formula may also start after one. */
const INNER_FORMULA = /([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠](?!\d+(?:\.\d+)?(?:[;\t\r\n]|$)))/g;

function textCell(value: string, { raw, terminal }: CsvOptions): string {
  let text = terminal ? printable(value) : value;
  if (!raw) text = `${FORMULA.test(text) && !NUMBER.test(text) ? "'" : ""}${text.replace(INNER_FORMULA, "$1'")}`;
  // Quotes also keep the empty string, spaces at the ends and words such as NULL for a reader.
  return /^$|^\s|\s$|[",;|\t\r\n]/.test(text) || isUsualNull(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 with a header and line feeds. NULL is an empty cell, and the empty string is `""`. */
export function csvStyle(fields: readonly Field[], options: CsvOptions): Style {
  const header = `${fields.map(({ name }) => textCell(name, options)).join(",")}\n`;
  return {
    empty: header,
    beforeRows: header,
    betweenRows: "",
    afterRows: "",
    beforeCells: fields.map((_, at) => (at === 0 ? "" : ",")),
    afterCells: "\n",
    quotesTimes: false,
    cell(value, type) {
      if (value === null) return "";
      const text = formatValue(value, type);
      return type.kind === "string" || type.kind === "array" ? textCell(text, options) : text;
    },
    textWriter: (text, out) => (row) => !options.terminal && appendCsvText(text, row, out),
  };
}
