import { SinterError } from "../runtime/errors.js";
import { asUtf8, detectEncoding } from "./bytes/encoding.js";
import { gunzipped } from "./bytes/gunzip.js";
import { type ByteSource, hasMark, readHead } from "./bytes/source.js";
import { csv } from "./csv/format.js";
import { json } from "./json/format.js";
import { recordsUnder } from "./json/records.js";
import type { Content, FileLayout, Format } from "./layout.js";
import { option, type ReadOptions } from "./options.js";
import { SAMPLE_BYTES } from "./text/scan-text.js";

const MARK_BYTES = 8;

/** The first bytes of formats that cannot be read, each with the rest of the sentence "The file is …". */
const FOREIGN_MARKS = [
  ["PK\x03\x04", "a ZIP archive or an Excel workbook. Unpack it, or save the sheet as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard. Decompress it first"],
  ["\xfd7zXZ", "compressed with xz. Decompress it first"],
  ["BZh91AY", "compressed with bzip2. Decompress it first"],
  ["SQLite format 3", "an SQLite database. Export the table as CSV"],
  ["%PDF-", "a PDF document. Export the table as CSV"],
  ["\xff\xfe\0\0", "UTF-32 text. Save it as UTF-8"],
  ["<?xml", "XML. Export the table as CSV"],
  ["<!DOCTYPE", "a web page, as a failed download leaves. Fetch it again"],
  ["<!doctype", "a web page, as a failed download leaves. Fetch it again"],
];

/** The binary formats' libraries are loaded only for files that need them. */
export async function formatOf(name: Content["format"]): Promise<Format<Content>> {
  if (name === "parquet") return (await import("./parquet/format.js")).parquet;
  if (name === "arrow") return (await import("./arrow/format.js")).arrow;
  return name === "csv" ? csv : json;
}

function binaryFormat(head: Uint8Array, name: string): "parquet" | "arrow" | undefined {
  // A header such as PAR1,PAR2 is followed by text, and Parquet's mark by a Thrift field.
  if (hasMark(head, "PAR1") && head[4] < 32 && ![9, 10, 13].includes(head[4])) return "parquet";
  if (hasMark(head, "ARROW1\0") || hasMark(head, "\xff\xff\xff\xff")) return "arrow";
  if (/\.(parquet|pq)$/i.test(name) && (head.length < 5 || head.includes(0))) return "parquet";
  return /\.(arrows?|feather|ipc)$/i.test(name) && head.includes(0) ? "arrow" : undefined;
}

function textFormat(head: Uint8Array, encoding: string, name: string): "csv" | "json" {
  const text = new TextDecoder(encoding).decode(head.subarray(0, 4096), { stream: true });
  if (/^\s*(?:(?:\/\/|```).*[\r\n]\s*)*(?:\[\s*)?\{\s*["}]/.test(text) || /^\s*\[\s*\]\s*$/.test(text)) return "json";
  return /\.(json|jsonl|ndjson)(\.gz)?$/i.test(name) ? "json" : "csv";
}

/** Throws if the file is of a known foreign format, or has too many control characters to be text. */
function refuseForeign(head: Uint8Array, encoding: string, file: string): void {
  const known = FOREIGN_MARKS.find(([mark]) => hasMark(head, mark));
  const start = head.subarray(0, 1024);
  const controls = encoding.startsWith("utf-16")
    ? 0
    : start.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  if (!known && (controls < 8 || controls * 20 < start.length)) return;
  const what = known?.[1] ?? `not CSV, JSON, Arrow or Parquet. If it is one of these, set ${option("format")}`;
  throw new SinterError("UNSUPPORTED_FORMAT", `The file is ${what}.`, { file });
}

/** The bytes that a format reads: decompressed, and UTF-8 if they are text. */
export function decodedSource(
  stored: ByteSource,
  { gzip, encoding, records }: Omit<FileLayout, "content">,
): ByteSource {
  const source = asUtf8(gzip ? gunzipped(stored) : stored, encoding ?? "utf-8");
  return records === undefined ? source : recordsUnder(source, records);
}

/** Finds out how to read a file, by its content first and its name second. */
export async function inspect(stored: ByteSource, options: ReadOptions): Promise<FileLayout> {
  const mark = await readHead(stored, MARK_BYTES);
  const gzip = hasMark(mark, "\x1f\x8b");
  // A binary format is told by its first bytes, and needs no sample.
  const isMarked = options.format === undefined && binaryFormat(mark, "") !== undefined;
  const head = isMarked ? mark : await readHead(gzip ? gunzipped(stored) : stored, SAMPLE_BYTES);
  let format = options.format === "tsv" ? "csv" : (options.format ?? binaryFormat(head, stored.name));
  const encoding = format === "parquet" || format === "arrow" ? undefined : detectEncoding(head, options.encoding);
  if (encoding && !format && !options.delimiter) refuseForeign(head, encoding, stored.name);
  format ??= textFormat(head, encoding as string, stored.name);
  const coding = { gzip, encoding, records: format === "json" || format === "jsonl" ? options.records : undefined };
  return { ...coding, content: await (await formatOf(format)).inspect(decodedSource(stored, coding), options) };
}
