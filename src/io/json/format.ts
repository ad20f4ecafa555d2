import type { Batch } from "../../runtime/columns/column.js";
import type { Format, JsonContent } from "../layout.js";
import { nameKey } from "../layout.js";
import { cellDecoder } from "../text/cell-decoder.js";
import { lineCuts } from "../text/line-cuts.js";
import { scanText } from "../text/scan-text.js";
import { ColumnSink, putValue } from "./column-sink.js";
import { FastObjects } from "./fast-rows.js";
import { inspectJson, jsonColumn } from "./inspect.js";
import { watchingKeys } from "./late-keys.js";
import { NestedCells } from "./nested-cells.js";
import { JsonScanner, type MemberSink } from "./scanner.js";
import { OPEN_BRACE } from "./tokens.js";

export const json: Format<JsonContent> = {
  inspect: inspectJson,

  scan(source, content, scan) {
    const keys = new Map<string, NestedCells>();
    const decoders = scan.columns.map((wanted) => {
      const column = content.columns[wanted.position] ?? jsonColumn(wanted.name, scan.options);
      const decoder = cellDecoder(wanted, column, content.preferred, scan);
      const [key, ...inside] = wanted.path ?? [wanted.name];
      if (!keys.has(nameKey(key))) keys.set(nameKey(key), new NestedCells(key));
      keys.get(nameKey(key))?.add(inside, decoder);
      return decoder;
    });
    const names = Array.from(keys.values(), ({ name }) => name);
    const targets = Array.from(keys.values(), ({ target }) => target);
    const read = (sink: MemberSink): AsyncIterable<Batch> =>
      scanText(source, scan, {
        decoders,
        skip: 0,
        isLong: content.isLong,
        scanner: (machine) => new JsonScanner(sink, machine && FastObjects.create(machine, targets, putValue)),
      });
    const sink = new ColumnSink(names, targets);
    return scan.options.watchesKeys ? watchingKeys(source, content, scan.options, sink, read) : read(sink);
  },

  cuts: async (source, { format }, offsets) =>
    format === "jsonl" ? lineCuts(source, offsets, ({ bytes }, at) => bytes[at] === OPEN_BRACE) : [],
};
