// What passes between the calling thread and a worker: plain data, which survives structured cloning.

import type { SchemaChange } from "../../io/failures.js";
import type { ErrorCode } from "../../runtime/codes/catalogue.js";
import { SinterError } from "../../runtime/errors.js";
import { OverBudget } from "../../runtime/memory/budget.js";
import { Span } from "../../runtime/span.js";
import type { Finding } from "../../runtime/warnings.js";
import type { PackedBatch } from "../exchange.js";
import type { SentPart } from "./aggregate-part.js";
import type { SharedGroups } from "./divided-merge.js";
import type { PortablePlan } from "./portable-plan.js";

interface PipelineTask {
  readonly plan: PortablePlan;
  /** The id of the pipeline that is shared. */
  readonly pipeline: number;
}

export interface PartTask extends PipelineTask {
  readonly part: SentPart;
  /** The part's place among all, and among the counters. */
  readonly index: number;
  readonly counters: SharedArrayBuffer;
  /** The rows of the tables that the pipeline looks up, by the ids of the pipelines that built them. */
  readonly builds: readonly (readonly [id: number, rows: PackedBatch])[];
  /** How many threads may divide the merge. */
  readonly mergers: number;
}

export interface BucketTask extends PipelineTask {
  readonly parts: readonly SharedGroups[];
  readonly bucket: number;
}

export type Task = PartTask | BucketTask;

/** Cloning an error keeps only its message, so a SinterError travels as its properties. */
export interface SentError {
  readonly code: ErrorCode;
  readonly reason: string;
  readonly message: string;
  readonly change?: SchemaChange;
  readonly isOverBudget: boolean;
}

export interface PartReply extends SharedGroups {
  readonly findings: readonly Finding[];
}

export interface BucketReply {
  readonly results: readonly PackedBatch[];
}

export type Reply = PartReply | BucketReply | { readonly error: SentError };

/** Cloning leaves a span its fields, but not its class. */
export const receivedFinding = ({ span, ...finding }: Finding): Finding => ({
  ...finding,
  span: span && new Span(span.text, span.start, span.end),
});

export const sentError = (error: SinterError): SentError => ({
  ...error,
  message: error.message,
  isOverBudget: error instanceof OverBudget,
});

export function receivedError({ isOverBudget, ...sent }: SentError): SinterError {
  const error = isOverBudget ? new OverBudget(sent.reason) : new SinterError(sent.code, sent.reason);
  return Object.assign(error, sent, { stack: error.stack?.replace(error.message, () => sent.message) });
}
