// What passes between the calling thread and a worker: plain data, which survives structured cloning.

import type { Lesson } from "../../io/failures.js";
import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import type { Batch } from "../../runtime/columns/column.js";
import { SinterError } from "../../runtime/errors.js";
import { Span } from "../../runtime/span.js";
import type { Finding } from "../../runtime/warnings.js";
import type { SharedGroups } from "./divided-merge.js";
import type { Part } from "./parts.js";
import type { Recipe } from "./recipe.js";

export type Task = PartTask | BucketTask;

export interface PartTask {
  readonly recipe: Recipe;
  readonly part: Part;
  /** The part's place among all, and on the board. */
  readonly index: number;
  readonly board: SharedArrayBuffer;
  /** How many threads may divide the merge. */
  readonly mergers: number;
}

export interface BucketTask {
  readonly recipe: Recipe;
  readonly parts: readonly SharedGroups[];
  readonly bucket: number;
}

/** Cloning an error keeps only its message, so a SinterError travels as its properties. */
export interface SentError {
  readonly code: ErrorCode;
  readonly reason: string;
  readonly message: string;
  readonly lesson?: Lesson;
}

export interface PartReply extends SharedGroups {
  readonly findings: readonly Finding[];
}

/** Cloning leaves a span its fields, but not its class. */
export const receivedFinding = ({ span, ...finding }: Finding): Finding => ({
  ...finding,
  span: span && new Span(span.text, span.start, span.end),
});

export type Reply = PartReply | { readonly result: Batch } | { readonly error: SentError };

export const sentError = (error: SinterError): SentError => ({ ...error, message: error.message });

export function receivedError(sent: SentError): SinterError {
  const error = new SinterError(sent.code, sent.reason);
  return Object.assign(error, sent, { stack: error.stack?.replace(error.message, () => sent.message) });
}
