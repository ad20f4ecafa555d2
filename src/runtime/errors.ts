import type { ErrorCode } from "./codes/catalogue.js";
import type { Span } from "./span.js";

export interface ErrorDetails {
  readonly span?: Span | undefined;
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly cause?: unknown;
}

/** Every failure that input can cause. `code` is in the catalogue, and is Spark's error class where Spark has one. */
export class SinterError extends Error {
  override readonly name = "SinterError";
  readonly code: ErrorCode;
  /** The message without the code, the place and the excerpt. */
  readonly reason: string;
  /** The offending part of the query, and its offset there. */
  readonly fragment: string | undefined;
  readonly position: number | undefined;
  readonly file: string | undefined;
  /** Counted from 1: in `file` if there is one, otherwise in the query. */
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { span, file, cause } = details;
    const { line, column } = span ?? details;
    const inFile = `\nin ${printable(file ?? "")}${line ? `, line ${line}` : ""}${column ? `, column ${column}` : ""}`;
    const place = span ? `\n${span}` : file === undefined ? "" : inFile;
    super(`[${code}] ${reason}${place}`, cause === undefined ? undefined : { cause });
    this.code = code;
    this.reason = reason;
    this.fragment = span?.text.slice(span.start, span.end);
    this.position = span?.start;
    this.file = file;
    this.line = line;
    this.column = column;
  }
}

/** Spells out control and direction-changing characters, so that the text cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    const named = { "\n": "\\n", "\r": "\\r", "\t": "\\t" }[character];
    return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A user's text as a message shows it: quoted, printable and short. */
export function quoted(text: string): string {
  return `'${printable(text.length > 80 ? `${text.slice(0, 80)}…` : text)}'`;
}
