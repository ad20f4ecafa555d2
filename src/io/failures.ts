import type { ErrorCode } from "../runtime/codes/catalogue.js";
import { type ErrorDetails, printable, SinterError } from "../runtime/errors.js";
import type { StreamingTable } from "../runtime/tables/streaming.js";
import type { TextColumn } from "./layout.js";

/** What a failed scan found out, as plain data that can leave a worker thread. */
export type SchemaChange =
  | { readonly kind: "column"; readonly file: string; readonly column: string; readonly evidence: number }
  | { readonly kind: "keys"; readonly file: string; readonly columns: readonly TextColumn[] }
  /** A row may be totals, and only the sums of the rows before it can tell. */
  | { readonly kind: "sums"; readonly file: string }
  | { readonly kind: "unsplittable"; readonly file: string };

/**
 * Stops a scan that would succeed, or get further, if it began again knowing `change`. Each change adds to what the
 * table knows, so the retries come to an end.
 */
export class SchemaRetry extends SinterError {
  /**
   * The table to plan and run against instead. Undefined if the input cannot be read again, or if only one thread's
   * part of it was scanned.
   */
  revised: StreamingTable | undefined;

  constructor(
    code: ErrorCode,
    reason: string,
    details: ErrorDetails,
    readonly change: SchemaChange,
  ) {
    super(code, reason, details);
    // Not listed, so that printing the error does not print the table.
    Object.defineProperty(this, "revised", { enumerable: false, writable: true });
  }
}

/** A failure inside a text scanner, before its file and line are added. */
export class TextFault extends Error {
  constructor(
    readonly code: ErrorCode,
    reason: string,
    /** If present, the fault becomes a `SchemaRetry` with this change. */
    readonly learned?:
      | { readonly kind: "column"; readonly column: string; readonly evidence: number }
      | { readonly kind: "sums" },
  ) {
    super(reason);
  }
}

/** Turns whatever a decoder threw into an error that names the file. */
export function damaged(file: string, format: string, cause: unknown): SinterError {
  if (cause instanceof SinterError) {
    return cause.file === undefined ? new SinterError(cause.code, cause.reason, { file, cause }) : cause;
  }
  const detail = printable(cause instanceof Error ? cause.message : String(cause));
  const reason = `The ${format} data is cut short or damaged (${detail}). Copy or export it again.`;
  return new SinterError("DAMAGED_FILE", reason, { file, cause });
}
