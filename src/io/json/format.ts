import type { Batch } from "../../runtime/columns/column.js";
import type { Format, JsonContent } from "../layout.js";
import { cellDecoder } from "../text/cell-decoder.js";
import { lineCuts } from "../text/line-cuts.js";
import { scanText } from "../text/scan-text.js";
import { ColumnSink, putValue } from "./column-sink.js";
import { FastObjects } from "./fast-rows.js";
import { inspectJson, jsonColumn } from "./inspect.js";
import { watchingKeys } from "./late-keys.js";
import { JsonScanner, type MemberSink } from "./scanner.js";
import { OPEN_BRACE } from "./tokens.js";

export const json: Format<JsonContent> = {
  inspect: inspectJson,

  scan(source, content, scan) {
    const known = new Map(content.columns.map((column) => [column.name, column]));
    const decoders = scan.columns.map((wanted) => {
      const column = known.get(wanted.name) ?? jsonColumn(wanted.name, scan.options);
      return cellDecoder(wanted, column, content.preferred, scan);
    });
    const names = scan.columns.map(({ name }) => name);
    const read = (sink: MemberSink): AsyncIterable<Batch> =>
      scanText(source, scan, {
        decoders,
        skip: 0,
        isLong: content.isLong,
        scanner: (machine) => new JsonScanner(sink, machine && FastObjects.create(machine, decoders, putValue)),
      });
    const sink = new ColumnSink(names, decoders);
    return scan.options.watchesKeys ? watchingKeys(source, content, scan.options, sink, read) : read(sink);
  },

  cuts: async (source, { format }, offsets) =>
    format === "jsonl" ? lineCuts(source, offsets, ({ bytes }, at) => bytes[at] === OPEN_BRACE) : [],
};
