// Copies of what is lent.

import { spanBytes } from "../memory/sizes.js";
import { textColumn } from "../text/text-column.js";
import type { Utf8 } from "../text/utf8.js";
import { encodeText } from "../text/utf8.js";
import type { Batch, Column } from "./column.js";
import { isValid, withRows } from "./column.js";
import { grown } from "./typed-arrays.js";

/** Spans are copied in one piece with what lies between them, if that is at most this share of their own bytes. */
const MOST_SLACK = 0.5;

/** A bytes column whose text is little more than its spans cover. The bytes are a view where that is so already. */
export function trimmedText(column: Column): Column {
  const source = (column.text as Utf8).bytes;
  const from = column.values as Int32Array;
  const size = spanBytes(from);
  let low = source.length;
  let high = 0;
  for (let at = 0; at < from.length; at += 2) {
    if (from[at] === from[at + 1]) continue;
    low = Math.min(low, from[at]);
    high = Math.max(high, from[at + 1]);
  }

  const spans = new Int32Array(from.length);
  if (high - low <= size * (1 + MOST_SLACK) + 2 * from.length) {
    for (let at = 0; at < from.length; at += 2) {
      if (from[at] === from[at + 1]) continue;
      spans[at] = from[at] - low;
      spans[at + 1] = from[at + 1] - low;
    }
    return textColumn(spans, column.validity, { bytes: source.subarray(low, high) });
  }

  const bytes = new Uint8Array(size);
  for (let at = 0, to = 0; at < from.length; at += 2) {
    spans[at] = to;
    // A view costs as much as copying some 30 bytes one by one.
    if (from[at + 1] - from[at] > 32) bytes.set(source.subarray(from[at], from[at + 1]), to);
    else for (let byte = from[at]; byte < from[at + 1]; byte++) bytes[to + byte - from[at]] = source[byte];
    to += from[at + 1] - from[at];
    spans[at + 1] = to;
  }
  return textColumn(spans, column.validity, { bytes });
}

/** A plain column of strings as a bytes column. */
export function encodedText({ values, validity }: Column): Column {
  const spans = new Int32Array(2 * values.length);
  let bytes = new Uint8Array(0);
  let used = 0;
  for (let row = 0; row < values.length; row++) {
    const text = isValid(validity, row) ? (values[row] as string) : "";
    bytes = grown(bytes, used + 3 * text.length);
    spans[2 * row] = used;
    used = encodeText(text, bytes, used);
    spans[2 * row + 1] = used;
  }
  return textColumn(spans, validity, { bytes: bytes.subarray(0, used) });
}

/** A copy that shares nothing but its dictionary. */
export function ownedColumn(column: Column): Column {
  const validity = column.validity && new Uint8Array(column.validity);
  if (!column.text) return withRows(column, column.values.slice(), validity);
  const trimmed = trimmedText(column);
  const { bytes } = trimmed.text as Utf8;
  const isView = bytes.buffer === column.text.bytes.buffer;
  return textColumn(trimmed.values as Int32Array, validity, { bytes: isView ? new Uint8Array(bytes) : bytes });
}

/** The batch, or a copy if it is lent. */
export const ownedBatch = (batch: Batch): Batch =>
  batch.lent ? { length: batch.length, columns: batch.columns.map(ownedColumn) } : batch;
