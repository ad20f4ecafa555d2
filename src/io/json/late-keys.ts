// Keys that first appear after the sample.

import type { Batch } from "../../runtime/columns/column.js";
import { quoted, SinterError } from "../../runtime/errors.js";
import { pathKey } from "../../runtime/tables/hidden.js";
import type { ByteSource } from "../bytes/source.js";
import { SchemaRetry } from "../failures.js";
import { type JsonContent, nameKey, type TextColumn } from "../layout.js";
import { option, type ScanOptions } from "../options.js";
import { keyName, Sampler } from "./inspect.js";
import type { MemberSink } from "./scanner.js";

const MOST_LATE_KEYS = 100_000;

/** Sends known keys to `sink`, under even slots, and the others to `late`, under odd ones. */
function dividing(known: ReadonlySet<string>, sink: MemberSink, late: MemberSink): MemberSink {
  return {
    slotOf: (key) => (known.has(nameKey(keyName(key))) ? 2 * sink.slotOf(key) : 2 * late.slotOf(key) + 1),
    columnOf: (slot) => (slot & 1 ? undefined : sink.columnOf(slot >> 1)),
    beginRow(window) {
      sink.beginRow(window);
      late.beginRow(window);
    },
    member: (slot, start, end, hasEscapes) => (slot & 1 ? late : sink).member(slot >> 1, start, end, hasEscapes),
    endRow: (row) => sink.endRow(row),
  };
}

/** The batches of `read` until one has a new key. The scan then fails with a change that names the new keys. */
export async function* watchingKeys(
  source: ByteSource,
  content: JsonContent,
  options: ScanOptions,
  sink: MemberSink,
  read: (sink: MemberSink) => AsyncIterable<Batch>,
): AsyncGenerator<Batch> {
  const file = source.name;
  const keyOf = ({ name, path = [name] }: Pick<TextColumn, "name" | "path">): string => pathKey(path);
  const known = new Set([...content.columns.map(keyOf), ...Object.keys(options.types ?? {}).map(nameKey)]);
  const missing = options.watchesKeys?.filter((path) => path.length > 1 && !known.has(pathKey(path))) ?? [];
  const sought = new Set(missing.flatMap((path) => path.map((_, at) => pathKey(path.slice(0, at + 1)))));
  const late = new Sampler(options, sought);
  const newColumns = (): TextColumn[] => late.columns.filter((column) => !known.has(keyOf(column)));
  for await (const batch of read(dividing(new Set([...known].filter((key) => !sought.has(key))), sink, late))) {
    const columns = newColumns();
    if (columns.length === 0) yield batch;
    // Reading on finds all the keys for one new start, but a stream can start again only near its beginning.
    else if (source.size === undefined || columns.length > MOST_LATE_KEYS) break;
  }
  const columns = newColumns();
  if (columns.length === 0) return;
  if (known.size + columns.length > MOST_LATE_KEYS) {
    const reason = `The objects have more than ${MOST_LATE_KEYS} different keys. Name the columns that the query needs.`;
    throw new SinterError("TOO_MANY_COLUMNS", reason, { file });
  }
  const reason = `The key ${quoted(columns[0].name)} first appears after the sample. Declare it with ${option("types")}.`;
  throw new SchemaRetry("COLUMN_APPEARED", reason, { file }, { kind: "keys", file, columns });
}
