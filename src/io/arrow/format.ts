import { tableFromIPC } from "@uwdata/flechette";
import type { Batch } from "../../runtime/columns/column.js";
import { BATCH_ROWS } from "../../runtime/columns/column.js";
import { arrowBatches } from "../../runtime/tables/arrow-batches.js";
import { arrowFields } from "../../runtime/tables/arrow-nested.js";
import type { Field } from "../../runtime/types.js";
import { hasMark, readHead } from "../bytes/source.js";
import { damaged } from "../failures.js";
import { type BinaryContent, type Format, nearest } from "../layout.js";
import { checkColumn } from "./checks.js";
import { decodeMessages } from "./decode.js";
import { batchOffsets, fileMessages } from "./file.js";
import { type Message, streamMessages } from "./messages.js";

function* emptyBatches(rows: number): Generator<Batch> {
  for (let left = rows; left > 0; left -= BATCH_ROWS) yield { length: Math.min(left, BATCH_ROWS), columns: [] };
}

/** Record batches that wait to be decoded, with their context: the schema and the dictionaries that they need. */
class PendingRows {
  private context: Message[] = [];
  private contextBytes = 0;
  private rows: (Message & { kind: "rows" })[] = [];
  private rowBytes = 0;

  /** Dictionaries are decoded again with each run of rows, so a run must outweigh them for the work to stay linear. */
  get isWorthDecoding(): boolean {
    return this.rowBytes >= 4 * this.contextBytes;
  }

  add(message: Message): void {
    if (message.kind === "rows") {
      this.rows.push(message);
      this.rowBytes += message.bytes.length;
      return;
    }
    if (message.kind === "dictionary" && !message.isDelta) {
      this.context = this.context.filter((old) => old.kind !== "dictionary" || old.id !== message.id);
    }
    this.context.push(message);
    this.contextBytes = this.context.reduce((sum, { bytes }) => sum + bytes.length, 0);
  }

  async decode(fields: readonly Field[]): Promise<Iterable<Batch>> {
    const { rows } = this;
    this.rows = [];
    this.rowBytes = 0;
    if (fields.length === 0 || rows.length === 0)
      return emptyBatches(rows.reduce((sum, { length }) => sum + length, 0));
    const table = await decodeMessages([...this.context, ...rows]);
    const lengths = rows.map(({ length }) => length);
    for (const field of fields) checkColumn(table, field, lengths);
    return arrowBatches(table, fields);
  }
}

export const arrow: Format<BinaryContent> = {
  async inspect(source) {
    try {
      const hasFooter = hasMark(await readHead(source, 6), "ARROW1");
      for await (const { kind, bytes } of hasFooter ? fileMessages(source) : streamMessages(source)) {
        if (kind !== "schema") break;
        return { format: "arrow", hasFooter, fields: arrowFields(tableFromIPC([bytes])) };
      }
      throw new Error("it does not begin with a schema");
    } catch (cause) {
      throw damaged(source.name, "Arrow", cause);
    }
  },

  async *scan(source, content, { columns, findings, watch, range }) {
    const fields = columns.map(({ position, repeat }) => ({ ...content.fields[position], repeat }));
    const reason = "The Arrow stream has no end marker, so it may have been cut short between two batches.";
    const onNoMarker = () => findings.push({ code: "MISSING_END_MARKER", reason, file: source.name });
    const pending = new PendingRows();
    try {
      const messages = content.hasFooter
        ? fileMessages(source, watch, range)
        : streamMessages(source, watch, onNoMarker);
      for await (const message of messages) {
        // A delta only adds entries, but any other dictionary replaces them. So the waiting rows are decoded first.
        if (message.kind === "dictionary" && !message.isDelta) yield* await pending.decode(fields);
        pending.add(message);
        if (pending.isWorthDecoding) yield* await pending.decode(fields);
      }
      yield* await pending.decode(fields);
    } catch (cause) {
      throw damaged(source.name, "Arrow", cause);
    }
  },

  async cuts(source, { hasFooter }, offsets) {
    return hasFooter ? nearest(await batchOffsets(source), offsets) : [];
  },
};
