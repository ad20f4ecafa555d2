// The version of the protocol between a bundle and the Python package that runs it, which docs/cluster.md describes.
// Bundles outlive the package that they were made for, so any change that an older bundle or package would misread
// needs a new version.
export const PROTOCOL = 1;

/** One Node process does one of these. */
export type Task =
  | { readonly stage: "describe" }
  | { readonly stage: "partial"; readonly partition: number; readonly buckets: number; readonly flushBytes: number }
  | { readonly stage: "merge" }
  | { readonly stage: "final" };

/** The file descriptors of three pipes. Nothing is written to `lifeline`: its end means that the parent has died. */
export interface Pipes {
  readonly input: number;
  readonly output: number;
  readonly lifeline: number;
}

/** On a pipe: the tag and the length as little-endian 32-bit integers, then the bytes. */
export interface PipeFrame {
  /** A bucket's number, 0 where there are no buckets, or one of the two below. */
  readonly tag: number;
  readonly bytes: Uint8Array;
}

/** Closes a whole stream, so that one cut short is never taken for an answer. */
export const END = -1;
/** Holds JSON with a `code` and a `message`. */
export const FAILURE = -2;

export type Send = (frames: readonly PipeFrame[]) => void;

export const jsonFrame = (tag: number, value: unknown): PipeFrame => ({
  tag,
  bytes: new TextEncoder().encode(JSON.stringify(value)),
});
