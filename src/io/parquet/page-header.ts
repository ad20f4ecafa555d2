import { type ByteCursor, countIn, numberIn, readStruct, type Struct, structIn } from "./thrift.js";

const ENCODINGS = [
  "PLAIN",
  "number 1",
  "DICTIONARY",
  "RLE",
  "BIT_PACKED",
  "DELTA_BINARY_PACKED",
  "DELTA_LENGTH_BYTE_ARRAY",
  "DELTA_BYTE_ARRAY",
  "DICTIONARY",
  "BYTE_STREAM_SPLIT",
];

export interface PageHeader {
  readonly kind: "data" | "dictionary" | "other";
  /** Where its body is in the file. */
  readonly start: number;
  readonly end: number;
  /** Of the body once it is decompressed. */
  readonly size: number;
  readonly checksum: number | undefined;
  /** Rows, or a dictionary's entries. */
  readonly count: number;
  readonly encoding: string;
  /**
   * Where the definition levels are. In a page of version 2 they are at these offsets of the body, uncompressed. In
   * version 1 they are "prefixed" by their length, or else in the "obsolete" BIT_PACKED encoding.
   */
  readonly levels: { readonly start: number; readonly end: number } | "prefixed" | "obsolete";
  readonly isCompressed: boolean;
  readonly statistics: Struct | undefined;
}

/** `position` is where the cursor's bytes begin in the file. */
export function readPageHeader(cursor: ByteCursor, position: number): PageHeader {
  const [, type, size, storedSize, checksum, first, , dictionary, second] = readStruct(cursor);
  const fields = structIn(type === 0 ? first : type === 2 ? dictionary : second);
  const kind = type === 0 || type === 3 ? "data" : type === 2 ? "dictionary" : "other";
  if (!fields && type !== 1) throw new Error("a page has no header");
  const start = position + cursor.at;
  const isSecond = type === 3 && fields !== undefined;
  const encoding = numberIn(fields?.[isSecond ? 4 : 2]);
  const levelStart = isSecond ? countIn(fields[6] ?? 0) : 0;
  return {
    kind,
    start,
    end: start + countIn(storedSize),
    size: countIn(size),
    checksum: numberIn(checksum),
    count: countIn(fields ? fields[1] : 0),
    encoding: ENCODINGS[encoding ?? -1] ?? `number ${encoding}`,
    levels: isSecond
      ? { start: levelStart, end: levelStart + countIn(fields[5] ?? 0) }
      : fields?.[3] === 3
        ? "prefixed"
        : "obsolete",
    isCompressed: !isSecond || fields[7] !== false,
    statistics: kind === "data" ? structIn(fields?.[isSecond ? 8 : 5]) : undefined,
  };
}
