import type { Batch } from "../../runtime/columns/column.js";
import { quoted } from "../../runtime/errors.js";
import { type Format, type JsonContent, nameKey } from "../layout.js";
import { QUOTE } from "../text/ascii.js";
import { decodeUtf8 } from "../text/byte-dictionary.js";
import { BARE, CellDecoder, JSON_STRING } from "../text/cell-decoder.js";
import { lineCuts } from "../text/line-cuts.js";
import { scanText, type Window, windowOf } from "../text/scan-text.js";
import { inspectJson, jsonColumn, keyName } from "./inspect.js";
import { watchingKeys } from "./late-keys.js";
import { JsonScanner, type MemberSink } from "./scanner.js";
import { malformed, OPEN_BRACE, unescaped } from "./tokens.js";

class ColumnSink implements MemberSink {
  private readonly slots: Map<string, number>;
  /** The members of the object being read wait here until it is whole: a start, an end and a flag for each slot. */
  private readonly tokens: Int32Array;
  private readonly encoder = new TextEncoder();
  private window: Window | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly decoders: readonly CellDecoder[],
  ) {
    this.slots = new Map(names.map((name, slot) => [nameKey(name), slot]));
    this.tokens = new Int32Array(3 * names.length);
  }

  slotOf(key: string): number {
    return this.slots.get(nameKey(keyName(key))) ?? -1;
  }

  beginRow(window: Window): void {
    this.window = window;
    for (let at = 1; at < this.tokens.length; at += 3) this.tokens[at] = 0;
  }

  member(slot: number, start: number, end: number, hasEscapes: boolean): void {
    if (this.tokens[3 * slot + 1] !== 0) {
      throw malformed(`The object has the key ${quoted(this.names[slot])} twice, letter case aside`);
    }
    this.tokens[3 * slot] = start;
    this.tokens[3 * slot + 1] = end;
    this.tokens[3 * slot + 2] = hasEscapes ? 1 : 0;
  }

  endRow(row: number): void {
    const { bytes, view } = this.window as Window;
    for (let slot = 0; slot < this.decoders.length; slot++) {
      const decoder = this.decoders[slot];
      const start = this.tokens[3 * slot];
      const end = this.tokens[3 * slot + 1];
      // Of the tokens, only null starts with an n.
      if (end === 0 || bytes[start] === 110) decoder.putNull(row);
      else if (bytes[start] !== QUOTE) decoder.put(bytes, view, start, end, BARE, row);
      else if (this.tokens[3 * slot + 2] === 0) decoder.put(bytes, view, start + 1, end - 1, JSON_STRING, row);
      else {
        const text = windowOf(this.encoder.encode(unescaped(decodeUtf8(bytes, start, end))), "nothing");
        decoder.put(text.bytes, text.view, 0, text.end, JSON_STRING, row);
      }
    }
  }
}

export const json: Format<JsonContent> = {
  inspect: inspectJson,

  scan(source, content, scan) {
    const known = new Map(content.columns.map((column) => [column.name, column]));
    const decoders = scan.columns.map((wanted) => {
      const column = known.get(wanted.name) ?? jsonColumn(wanted.name, scan.options);
      return new CellDecoder(wanted, column, content.preferred, scan);
    });
    const names = scan.columns.map(({ name }) => name);
    const read = (sink: MemberSink): AsyncIterable<Batch> => scanText(source, new JsonScanner(sink), decoders, scan, 0);
    const sink = new ColumnSink(names, decoders);
    return scan.options.watchesKeys ? watchingKeys(source, content, scan.options, sink, read) : read(sink);
  },

  cuts: async (source, { format }, offsets) =>
    format === "jsonl" ? lineCuts(source, offsets, ({ bytes }, at) => bytes[at] === OPEN_BRACE) : [],
};
