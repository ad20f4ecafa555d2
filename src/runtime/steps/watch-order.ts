// Warns when numbers of different lengths are ordered as text, where 9 comes after 10.
import { type Column, rowCount, valueAt } from "../columns/column.js";
import type { Finding } from "../warnings.js";
import type { Step } from "./step.js";

/** The first `FIRST_TEXTS` are all looked at, then only those whose length changes, up to `MOST_TEXTS` in all. */
const [FIRST_TEXTS, MOST_TEXTS] = [256, 4096];

const NUMERAL = /^[-+(]?\p{Sc}?(\d[\d,]*)(\.\d+)?[%)]?$/u;

/**
 * Gives a function that says whether the texts so far are numbers of different lengths. It stops looking at the first
 * text that is no number.
 */
function watcher(): (column: Column) => boolean {
  const digits = new Set<number>();
  let [seen, previous] = [0, 0];
  return (given) => {
    const column = given.dictionary ?? given;
    const spans = column.values as Int32Array;
    for (let row = 0, count = rowCount(column); row < count && seen < MOST_TEXTS; row++) {
      const length = column.text ? spans[2 * row + 1] - spans[2 * row] : (column.values[row] as string)?.length;
      const text = length && (length !== previous || seen < FIRST_TEXTS) && valueAt(column, row);
      if (!text) continue;
      const whole = NUMERAL.exec(text as string)?.[1];
      seen = whole ? seen + 1 : MOST_TEXTS;
      previous = length;
      if (whole) digits.add(whole.length);
      else digits.clear();
    }
    return digits.size > 1;
  };
}

/** Passes its batches on as they are. A later batch can clear the suspicion, so the finding may be taken back. */
export const watchOrderStep = (column: number, finding: Finding): Step => ({
  kind: "watchOrder",
  open({ findings }) {
    const isSuspect = watcher();
    return {
      push(batch) {
        const at = findings.indexOf(finding);
        if (at >= 0) findings.splice(at, 1);
        if (isSuspect(batch.columns[column])) findings.push(finding);
        return [batch];
      },
    };
  },
});
