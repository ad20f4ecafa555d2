import type { CsvContent, Format } from "../layout.js";
import { type CellDecoder, cellDecoder } from "../text/cell-decoder.js";
import { lineCuts } from "../text/line-cuts.js";
import { scanText, startsFile } from "../text/scan-text.js";
import { isNoteShaped } from "./footers.js";
import { usedWidth } from "./header.js";
import { inspectCsv } from "./inspect.js";
import { OddRows } from "./odd-rows.js";
import { readRecords } from "./records.js";
import { CsvScanner } from "./scanner.js";

const ROWS_TO_CHECK = 16;

export const csv: Format<CsvContent> = {
  inspect: inspectCsv,

  scan(source, content, scan) {
    const byPosition: (CellDecoder | null)[] = content.columns.map(() => null);
    const decoders = scan.columns.map((wanted) => {
      const index = wanted.position;
      byPosition[index] = cellDecoder(wanted, content.columns[index], content.preferred, scan);
      return byPosition[index];
    });
    const [skip, line] = startsFile(scan.range) ? [content.start, content.line] : [0, 1];
    const odd = new OddRows(content, scan.options, () => source.canRestart());
    return scanText(source, scan, {
      decoders,
      skip,
      isLong: content.isLong,
      scanner: (machine) => new CsvScanner(content, byPosition, scan.options.ragged ?? false, odd, line, machine),
    });
  },

  cuts(source, { columns, dialect, start, report }, offsets) {
    // A file whose totals are found by sums is not cut, since the sums run from its first row.
    const inData = offsets.filter((offset) => offset >= start && report.search !== "sums");
    return lineCuts(source, inData, (window, at) => {
      const { records, fault } = readRecords(window, dialect, at, 1, ROWS_TO_CHECK);
      const fit = records.every(
        (record) => record.cells.length >= columns.length && usedWidth(record) <= columns.length,
      );
      // From inside a quoted field, its closing quote looks like the end of a bare one.
      const closesQuote =
        dialect.quoting !== "none" &&
        records.some(({ cells, quoted }) => cells.some((cell, index) => !quoted[index] && cell.endsWith('"')));
      const isData = records.length > 0 && !isNoteShaped(records[0], columns.length);
      return fit && !closesQuote && isData && !fault?.error;
    });
  },
};
