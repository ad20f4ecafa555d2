import type { Warning } from "../../src/index.js";
import type { Preview } from "../messages.js";
import { counted, element } from "./elements.js";

const NUMERIC = /^(tinyint|smallint|int|bigint|float|double|decimal)\b/;

const share = (shown: number, count: number, noun: string): string =>
  `${shown < count ? `The first ${shown} of ` : ""}${counted(count, noun)}`;

export function resultTable({ columns, columnCount, rows, rowCount }: Preview): Node[] {
  const alignments = columns.map(({ type }) => (NUMERIC.test(type) ? "number" : ""));
  const heads = columns.map(({ name, type }, at) => {
    const head = element("th", alignments[at], element("span", "", name), element("small", "", type));
    head.scope = "col";
    return head;
  });
  const lines = rows.map((row) =>
    element("tr", "", ...row.map((cell, at) => element("td", alignments[at], cell ?? element("i", "muted", "NULL")))),
  );
  const table = element("table", "", element("thead", "", element("tr", "", ...heads)), element("tbody", "", ...lines));
  const scroller = element("div", "scroller", table);
  Object.assign(scroller, { tabIndex: 0, role: "group", ariaLabel: "Rows of the result" });
  const size = [share(rows.length, rowCount, "row"), share(columns.length, columnCount, "column").toLowerCase()];
  return [scroller, element("p", "note", size.join(", "))];
}

export const warningNote = ({ code, message, place }: Warning): Node =>
  element("p", "warning", message, " ", element("small", "", element("code", "", code), ` In ${place}`));
